import { FLAGS } from '@nearblue/product';
import { findSensor } from '@nearblue/sensors';
import { a2018, agShanmugam, qaaCdom, s2011 } from './baselines';

const CLEAR = [0.0081, 0.0066, 0.0052, 0.0034, 0.0017, 0.0002];

function spectraOf(rows, sensor = 'seawifs') {
  const { bandsNm } = findSensor(sensor);
  return { bandsNm, Rrs: bandsNm.map((_, b) => Float32Array.from(rows, (row) => row[b])) };
}

test('S2011 gives what its equations give in another implementation', () => {
  expect([0.3, 1, 3, 8].map((ratio) => agShanmugam(ratio).toPrecision(3))).toEqual([
    '0.458',
    '0.0662',
    '0.0223',
    '0.00521',
  ]);
});

test("A2018 takes each sensor's coefficients, and doubts what its authors reject", () => {
  // Of a flat spectrum, ln ag is the constant plus the sum of the slopes times ln Rrs.
  const flat = (sensor, Rrs) => a2018(spectraOf([Array(6).fill(Rrs)], sensor));
  expect(flat('seawifs', 0.004).values.ag_443[0]).toBeCloseTo(Math.exp(-6.41) * 0.004 ** -0.708, 6);
  expect(flat('modis-aqua', 0.004).values.ag_443[0]).toBeCloseTo(
    Math.exp(-3.2872) * 0.004 ** -0.1097,
    6,
  );
  const { values, flags } = a2018(
    spectraOf([[1, 1, 2, 4, 5, 1].map((n) => n / 1e3)], 'modis-aqua'),
  );
  expect([values.ag_443[0] > 0.1984, flags[0]]).toEqual([true, FLAGS.outside_training_range]);
});

test('QAA-CDOM leaves empty a negative ag, and doubts a pixel whose aph alone is negative', () => {
  const { values, flags } = qaaCdom(spectraOf([CLEAR, CLEAR.with(0, 0.02), CLEAR.with(0, 0.003)]));
  expect(Array.from(flags)).toEqual([0, FLAGS.non_physical, FLAGS.outside_training_range]);
  expect(Array.from(values.ag_443, (ag) => ag > 0)).toEqual([true, false, true]);
  expect(Array.from(values.aph_443, Number.isNaN)).toEqual([false, true, true]);
});

test.each([s2011, a2018, qaaCdom])('%p flags bad bands and very turbid water', (method) => {
  const turbid = [0.02, 0.03, 0.045, 0.05, 0.07, 0.075];
  const rows = [CLEAR.with(1, NaN), CLEAR.with(1, 0), CLEAR.with(0, -1e-4), CLEAR.with(5, 0)];
  const { flags } = method(spectraOf([...rows, turbid]));
  const { missing_band, non_physical, outside_training_range: doubtful } = FLAGS;
  expect(Array.from(flags).slice(0, 4)).toEqual([
    missing_band,
    non_physical,
    non_physical,
    doubtful,
  ]);
  expect(flags[4] & doubtful).toBe(doubtful);
});
