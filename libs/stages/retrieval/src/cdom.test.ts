import { findLearner } from '@nearblue/products';
import { pureSeawater } from '@nearblue/science/optics';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { findSensor } from '@nearblue/sensors';
import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { retrieveProducts } from '@nearblue/products';

const { id: sensor, bandsNm } = findSensor('viirs-snpp');
const CLEAR = [0.011, 0.009, 0.006, 0.0016, 0.00015];

async function cdomOf(Rrs, Rrs380) {
  const otherBand = (nm) => (nm === 380 ? Rrs380 : undefined);
  const results = await retrieveProducts(
    sensor,
    { bandsNm, Rrs, otherBand },
    { cdom: { iops: true }, 'uv-reflectance': {} },
  );
  const { values, flags } = results.cdom;
  return { ...values, flags, estimated380: results['uv-reflectance'].values.Rrs_380 };
}

const byBand = (rows) => bandsNm.map((_, b) => Float32Array.from(rows, (row) => row[b]));

/** QAA v6's relation, forwards, with the constants of the IOCCG's spreadsheet. */
function reflectanceOf(a, bb) {
  const u = bb / (a + bb);
  const rrs = 0.08945 * u + 0.1247 * u * u;
  return (0.52 * rrs) / (1 - 1.7 * rrs);
}

test('the inverted properties give back the reflectance, and the parts add up to the whole', async () => {
  const learner = findLearner({ name: 'cdom', sensor });
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { inputs } = learner.simulate({ count: 20, seed, recipe: 'natural' });
      const found = await cdomOf(inputs.slice(0, -1), inputs.at(-1));
      const good = [...found.flags.keys()].filter(
        (i) => !(found.flags[i] & ~FLAGS.low_quality_score),
      );
      expect(good.length).toBeGreaterThan(10);
      const errors = good.flatMap((i) => {
        const uv = found.measured_380[i] ? inputs.at(-1) : found.estimated380;
        const closure = [380, ...bandsNm].map((nm, b) => {
          const bb = pureSeawater(nm).bbw + found[`bbp_${nm}`][i];
          return reflectanceOf(found[`a_${nm}`][i], bb) / (b === 0 ? uv : inputs[b - 1])[i];
        });
        const parts = found.ag_443[i] + found.ad_443[i] + found.aph_443[i] + pureSeawater(443).aw;
        return [...closure, parts / found.a_443[i]].map((ratio) => Math.abs(ratio - 1));
      });
      expect(Math.max(...errors)).toBeLessThan(1e-5);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

test('a darker measured 380 nm gives more CDOM, and one that cannot be is not believed', async () => {
  const Rrs380 = [NaN, 0.013, 0.009, 0, -0.001, 0.2];
  const found = await cdomOf(byBand(Rrs380.map(() => CLEAR)), Rrs380);
  const [estimated, bright, dark, ...others] = found.ag_443;
  expect(dark).toBeGreaterThan(bright);
  expect(others).toEqual(Array(3).fill(estimated));
  expect(Array.from(found.measured_380)).toEqual([0, 1, 1, 0, 0, 0]);
  expect(Array.from(found.flags)).toEqual([0, 0, 0, 8, 8, 8]);
});

test('very turbid water is never passed as good', async () => {
  const { flags } = await cdomOf(
    byBand([
      [0.02, 0.03, 0.045, 0.07, 0.075],
      [0.001, 0.004, 0.02, 0.09, 0.25],
    ]),
  );
  expect(flags.every((own) => own & (EMPTY_FLAGS | FLAGS.outside_training_range))).toBe(true);
});
