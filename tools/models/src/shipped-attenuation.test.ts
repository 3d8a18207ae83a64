import { currentEntry, filesAt } from '@nearblue/models';
import { FLAGS } from '@nearblue/product';
import { findLearner } from '@nearblue/products';
import { SENSOR_IDS } from '@nearblue/sensors';
import { describeWith } from '@nearblue/testing';
import { engineDifference } from '@nearblue/training';
import { benchmark, fingerprintsOf, seenBy } from '@nearblue/validation/evaluation';
import { CASTS, ESTUARY, LOISEL_KD, NOMAD_KD } from './attenuation-data';
import { againstFloats, heldOutOf, inputsIn, retrieveKd, scoreKd } from './attenuation-scores';
import { readReference } from './reference-data';

const filesOf = async (sensor) =>
  filesAt(await currentEntry(undefined, { name: 'attenuation', sensor }));

test.each(SENSOR_IDS)(
  '%s has a model of the default preset, alike on both engines',
  async (sensor) => {
    const files = await filesOf(sensor);
    const learner = findLearner(files.card);
    expect(files.card.training).toMatchObject(learner.presets.default);
    expect(await engineDifference(files, benchmark(learner, 500))).toBeLessThan(1e-5);
  },
);

describeWith('data')('on the reference data', () => {
  describe.each(SENSOR_IDS)('%s', (sensor) => {
    /** Without measured UV bands, and with them. */
    const RUNS = [false, true].map((uv) => ({ sensor, method: 'network', uv }));
    const scoresOn = async (set) => {
      const truth = await heldOutOf(set, sensor);
      return (await Promise.all(RUNS.map((run) => scoreKd(truth, run)))).flat();
    };
    const inUv = ({ name }) => name <= 'Kd_400';
    const expectCovered = ({ coverage }) => {
      expect(coverage).toBeGreaterThanOrEqual(55);
      expect(coverage).toBeLessThanOrEqual(85);
    };

    test("is within 4% of Hydrolight's Kd in the UV, in the median", async () => {
      const scores = (await scoresOn(LOISEL_KD)).filter(inUv);
      expect(scores.map(({ n }) => n)).toEqual(Array(6).fill(3320));
      for (const { bias } of scores) expect(Math.abs(bias)).toBeLessThan(4);
    });

    test("is within 17% of Kd(490) on NOMAD's cruises that it never met", async () => {
      const [truth, seen] = [await heldOutOf(NOMAD_KD, sensor), seenBy(await filesOf(sensor))];
      expect(new Set([...seen, ...fingerprintsOf(truth)]).size).toBe(
        seen.length + new Set(fingerprintsOf(truth)).size,
      );
      const [Kd412, Kd490] = await scoreKd(truth, RUNS[0]);
      expect(Kd490.n).toBeGreaterThan(700);
      expect(Kd490.mard).toBeLessThan(17);
      [Kd412, Kd490].forEach(expectCovered);
    });

    test('is within 55% in the estuary', async () => {
      const [stations, casts] = [await scoresOn(ESTUARY), await scoresOn(CASTS)];
      expect(stations.map(({ n }) => n)).toEqual(Array(8).fill(17));
      for (const { mard } of [...stations, ...casts.filter(inUv)]) expect(mard).toBeLessThan(55);
      const [visible, withUv] = stations.filter(({ name }) => name === 'Kd_380');
      expectCovered(withUv);
      // A known miss, which the manual states.
      if (sensor.startsWith('olci')) expect(visible.coverage).toBeCloseTo((100 * 8) / 17);
      else expectCovered(visible);
    });

    test('gives no cast a Kd(380) over 12 1/m with no flag, and most a value with none', async () => {
      const frame = await readReference('insitu/spectra/COPS_db.csv');
      const kept = async (run) => {
        const { values, flags } = await retrieveKd(inputsIn(frame, sensor, 60), run);
        expect(flags.filter((own) => !(own & FLAGS.missing_band)).length).toBeGreaterThan(25);
        return values.Kd_380.filter((_, row) => !(flags[row] & ~FLAGS.optically_shallow));
      };
      for (const run of [...RUNS, { sensor, method: 'lee2013' }])
        expect(Math.max(...(await kept(run)))).toBeLessThan(12);
      expect((await kept(RUNS[1])).length).toBeGreaterThan(22);
    });
  });

  test("PACE's Kd(380) goes with its Kd(490) as the Argo floats' does", async () => {
    const seas = await againstFloats({ sensor: 'pace-oci', method: 'network', uv: true });
    expect(seas).toHaveLength(2);
    for (const { n, offset, sd } of seas) {
      expect(n).toBeGreaterThan(5);
      expect(Math.abs(offset)).toBeLessThan(sd);
    }
  });
});
