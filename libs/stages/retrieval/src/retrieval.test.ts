import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ancillaryBehind, isFrom, PRODUCTS, retrieveProducts } from '@nearblue/products';
import { interpolate, pureSeawater } from '@nearblue/science/optics';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { describeWith, python, reference, ROOT, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { openAncillaryRows } from './ancillary-rows';

const RETRIEVED = PRODUCTS.filter(isFrom('spectra'));
import { TileMean } from './tile-mean';

const CLEAR = [0.011, 0.009, 0.006, 0.0016, 0.00015];

/** A switch, an angle and the light deep in murky water may be zero. */
const isPhysical = (name, value) =>
  Number.isFinite(value) &&
  (/^(measured_(380|uv)|sza_albedo|dose_\d+_[1-9]\d*m(_unc)?)$/.test(name)
    ? value >= 0
    : value > 0);

const everyProduct = (options = {}) =>
  Object.fromEntries(RETRIEVED.map(({ name }) => [name, options]));

/** A fair day in the subtropics, over every row. */
async function fairSky(length, wanted) {
  const known = { lat: 20, lon: 0, day: 15_000 };
  const assumed = { ozone: 300, aot: 0.1, lwp: 20, sst: 25 };
  const sky = await openAncillaryRows(ancillaryBehind(Object.keys(wanted)), { assumed });
  const column = (name) => (name in known ? new Float64Array(length).fill(known[name]) : undefined);
  const { results } = await sky.estimate({ length, column });
  for (const { flags } of Object.values(results)) flags.fill(0);
  return results;
}

async function retrieve(rows, wanted = everyProduct(), sensor = findSensor('viirs-snpp')) {
  const Rrs = sensor.bandsNm.map((_, b) => Float32Array.from(rows, (row) => row[b]));
  const sky = await fairSky(rows.length, wanted);
  return retrieveProducts(sensor.id, { bandsNm: sensor.bandsNm, Rrs }, wanted, undefined, sky);
}

test.each(SENSORS)(
  'every product gives just the variables that it declares, for $id',
  async (sensor) => {
    const visible = sensor.bandsNm.length > 5 ? CLEAR.toSpliced(3, 0, 0.0026) : CLEAR;
    const spectrum = sensor.bandsNm[0] === 400 ? [1.03 * CLEAR[0], ...visible] : visible;
    const results = await retrieve([spectrum], everyProduct({ iops: true }), sensor);
    for (const product of RETRIEVED) {
      const { values, flags } = results[product.name];
      const declared = product.variables(sensor.bandsNm, { iops: true }).map(({ name }) => name);
      expect(Object.keys(values).sort()).toEqual(declared.toSorted());
      expect(declared).toContain(product.picture(sensor.bandsNm, {}).variable);
      expect([
        flags[0],
        Object.entries(values).filter(([name, [value]]) => !isPhysical(name, value)),
      ]).toEqual([0, []]);
    }
  },
);

test('a bad pixel is flagged and empty, and noise in the red is not bad for the UV', async () => {
  const results = await retrieve([
    CLEAR.with(1, NaN),
    CLEAR.with(0, -0.001),
    CLEAR.with(4, -0.00002),
    CLEAR.with(4, -0.003),
  ]);
  for (const [product, { flags, values }] of Object.entries(results)) {
    expect(Array.from(flags)).toEqual([
      FLAGS.missing_band,
      FLAGS.non_physical,
      ['cdom', 'albedo', 'productivity', 'secchi-depth'].includes(product)
        ? FLAGS.outside_training_range
        : 0,
      FLAGS.outside_training_range,
    ]);
    for (const column of Object.values(values))
      expect(Array.from(column, Number.isNaN)).toEqual([true, true, false, false]);
  }
});

const anyValue = fc.oneof(
  fc.float(),
  fc.integer({ min: -1000, max: 30000 }).map((n) => n * 1e-6),
  fc.integer({ min: 1, max: 9000 }).map((n) => n * 1e-6),
);
const ANY_ROWS = fc.sample(fc.array(anyValue, { minLength: 5, maxLength: 5 }), {
  ...SEEDED,
  numRuns: 5000,
});

describe.each(RETRIEVED)('whatever the input, $name', ({ name, methods = [] }) => {
  test.each(methods.length > 0 ? methods : [undefined])(
    'by %s passes no gap and no value that is not physical as good',
    async (method) => {
      const results = await retrieve(ANY_ROWS, { [name]: { method, iops: true } });
      const { values, flags } = results[name];
      // Attenuation keeps an infinite a(443), flagged, where Rrs(443) is all but zero.
      const flagWillDo = (x) => Number.isNaN(x) || (name === 'attenuation' && x === Infinity);
      const failing = Object.entries(values).filter(([variable, column]) =>
        column.some((x, i) =>
          flagWillDo(x) ? !(flags[i] & ~FLAGS.low_quality_score) : !isPhysical(variable, x),
        ),
      );
      expect(failing.map(([variable]) => variable)).toEqual([]);
      expect(flags.some((own) => !(own & EMPTY_FLAGS))).toBe(true);
    },
  );
});

test('whatever the input, a value is empty and flagged, or else physical', async () => {
  const results = await retrieve(ANY_ROWS);
  for (const { flags, values } of Object.values(results)) {
    for (const [name, column] of Object.entries(values)) {
      expect(
        column.every((x, i) => (flags[i] & EMPTY_FLAGS ? Number.isNaN(x) : isPhysical(name, x))),
      ).toBe(true);
    }
  }
  const { Kd_380, z10_380 } = results.attenuation.values;
  expect(Kd_380.every((kd) => !(kd < pureSeawater(380).aw))).toBe(true);
  // Beer's law leaves a tenth of the light at that depth.
  expect(
    Kd_380.every((kd, i) => Number.isNaN(kd) || Math.abs(Math.exp(-kd * z10_380[i]) - 0.1) < 1e-6),
  ).toBe(true);
});

test("--method lee2005 raises clear water's Kd, having no allowance for molecular scattering", async () => {
  const kd = async (method) =>
    (await retrieve([CLEAR], { attenuation: { method } })).attenuation.values.Kd_380[0];
  expect(await kd('lee2005')).toBeGreaterThan(await kd('lee2013'));
});

describeWith('data', 'python')('on Hydrolight simulations (Loisel et al. 2023)', () => {
  let comparison;
  beforeAll(async () => {
    const file = (name) => reference(`simulated/loisel2023/loisel2023_${name}.csv`);
    const axisNm = Array.from({ length: 81 }, (_, i) => 350 + 5 * i);
    const { bandsNm } = findSensor('viirs-snpp');
    const lines = readFileSync(file('Rrs'), 'utf8').trim().split('\n').slice(1);
    const rows = lines.map((line) =>
      bandsNm.map((nm) => interpolate(axisNm, line.split(',').slice(1).map(Number), nm)),
    );
    const results = await retrieve(rows, { attenuation: { method: 'lee2013' } });
    const uv = [360, 380, 400].map((nm) =>
      Array.from(results['uv-reflectance'].values[`Rrs_${nm}`]),
    );
    comparison = python('compare_kd.py', {
      Rrs: [...uv, ...bandsNm.map((_, b) => rows.map((row) => row[b]))],
      Kd: [360, 380, 400, 490].map((nm) => Array.from(results.attenuation.values[`Kd_${nm}`])),
      water: reference('reference/water/pure_seawater_350-800nm.csv'),
      a: file('a'),
      bb: file('bb'),
    });
  });

  test("Kd equals NumPy's, to the rounding of QAA's printed coefficients", () => {
    expect(comparison.n).toBe(3320);
    expect(comparison.worstDifference).toBeLessThan(2e-3);
  });

  test('Kd is above that of the true absorption and backscattering by what the manual says', () => {
    const manual = readFileSync(join(ROOT, 'docs/reference/attenuation.md'), 'utf8');
    expect(manual).toContain(`median of ${comparison.medianBiasPercent.join(' / ')}%`);
  });
});

test('daily results are averaged over the days that have one', () => {
  const mean = new TileMean(3);
  const add = (values, flags) =>
    mean.add(Uint32Array.of(0, 1), {
      values: { x: Float32Array.from(values) },
      flags: Uint8Array.from(flags),
    });
  add([NaN, NaN], [FLAGS.non_physical, FLAGS.non_physical]);
  add([1, NaN], [FLAGS.outside_training_range, FLAGS.non_physical]);
  add([3, NaN], [0, FLAGS.non_physical]);
  const { cells, values } = mean.finish();
  expect(Array.from(cells)).toEqual([0, 1]);
  expect(Array.from(values.x)).toEqual([2, NaN]);
  expect(Array.from(values.flags)).toEqual([FLAGS.outside_training_range, FLAGS.non_physical]);
});
