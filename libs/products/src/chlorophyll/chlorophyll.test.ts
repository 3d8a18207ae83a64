import { findSensor, SENSORS } from '@nearblue/sensors';
import { chlorophyllOci } from './index';

function oci(rows, sensor = 'seawifs') {
  const { bandsNm } = findSensor(sensor);
  const Rrs = bandsNm.map((_, b) => Float32Array.from(rows, (row) => row[b]));
  return Array.from(chlorophyllOci(sensor, { bandsNm, Rrs }));
}

const CLEAR = [0.011, 0.009, 0.006, 0.0035, 0.0016, 0.00015];
const GREEN = [0.003, 0.003, 0.004, 0.0035, 0.004, 0.0005];

test('clear water takes the colour index, and green water the band ratio', () => {
  const [clear, green] = oci([CLEAR, GREEN]);
  // The index is 0.0016 - (0.009 - 0.00885 * 112 / 227), and the ratio is 1.
  expect(clear).toBeCloseTo(10 ** (-0.4287 + 230.47 * -0.00303348), 5);
  expect(green).toBeCloseTo(10 ** 0.32814, 5);
});

// The quartic of NASA's algorithm document, Table 1, at ratios where the band ratio alone counts.
test.each([0.6, 1, 1.5])('NOAA-21 has its own coefficients, at a band ratio of %f', (ratio) => {
  const x = Math.log10(ratio);
  const log = 0.24765 - 2.54926 * x + 1.55323 * x ** 2 + 0.39485 * x ** 3 - 1.54632 * x ** 4;
  const [chl] = oci([[0.002, 0.002, 0.004 * ratio, 0.004, 0.0005]], 'viirs-noaa21');
  expect(chl / 10 ** log).toBeCloseTo(1, 4);
});

test('there is no step where the one gives way to the other', () => {
  const chl = oci(
    Array.from({ length: 1001 }, (_, i) =>
      CLEAR.map((own, b) => own + (i / 1000) * (GREEN[b] - own)),
    ),
  );
  const steps = chl.slice(1).map((value, i) => value / chl[i]);
  expect(Math.min(...steps)).toBeGreaterThan(1);
  expect(Math.max(...steps)).toBeLessThan(1.01);
});

test('a missing or negative band, and a ratio beyond the algorithm, give no value', () => {
  expect(oci([CLEAR.with(1, NaN), CLEAR.with(4, -1e-4), GREEN.with(4, 0.02)])).toEqual([
    NaN,
    NaN,
    NaN,
  ]);
});

test.each(SENSORS)('$id gives about what SeaWiFS gives for one water', ({ id, bandsNm }) => {
  const spectrum = (at) => at.map((nm) => 0.0002 + 0.011 * Math.exp(-(((nm - 410) / 95) ** 2)));
  const [own] = oci([spectrum(bandsNm)], id);
  const [seawifs] = oci([spectrum(findSensor('seawifs').bandsNm)]);
  expect(Math.abs(own / seawifs - 1)).toBeLessThan(0.15);
});
