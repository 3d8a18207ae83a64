// Each kind of stored object is damaged in each way. No wrong value may follow.
import './without-pictures';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { jest } from '@jest/globals';
import { seededRandom } from '@nearblue/science/synthesis';
import { createStore, storeAt } from '@nearblue/store';
import { damageFile, DAMAGES, scratchFolders, SEEDED } from '@nearblue/testing';
import { swath } from './granules';

const { findGarbage, removeGarbage } = await import('@nearblue/graph/cleanup');
const { recordFailure } = await import('@nearblue/graph/status');
const { verifyStore } = await import('@nearblue/graph/verify');
const models = await import('@nearblue/models');
const { buildJob, jobOf, matchStations, publishedValues, repair, survey } =
  await import('./in-process');

const SEED = Number(process.env.NEARBLUE_DAMAGE_SEED ?? SEEDED.seed);
const SLOT = { name: 'uv-reflectance', sensor: 'viirs-snpp' };
const PRODUCTS = ['reflectance', 'attenuation'];
const STATIONS = [['2019-03-02T13:10Z', 21.5, -58.5]];
const scratch = scratchFolders();
const [source, original] = [scratch(), scratch()];

const granuleOn = (day) =>
  swath(source, `2019-03-${day}T13:00`, {
    sensor: SLOT.sensor,
    brightness: (i) => 1 + Math.sin(i * day) / 5,
  });

async function run(store, settings = {}) {
  const job = jobOf(store, {
    sensor: SLOT.sensor,
    source,
    resolution: '1deg',
    bbox: [-60, 20, -56, 24],
    ...settings,
  });
  const built = await buildJob(
    store,
    { ...job, subject: { products: PRODUCTS } },
    { publish: true },
  );
  if (built.result.error) throw new Error(built.result.error.message);
  return { ...built, job };
}

// The store has two versions of a product, a promoted model, a matchup, a failure and a verification.
for (const day of ['02', '03', '20']) await granuleOn(day);
const first = await createStore(original);
const promoted = await models.filesAt(await models.entryOf(undefined, SLOT, '30a3ac4e6829e3ca'));
await models.promote(first, promoted, { from: await models.shippedId(SLOT) });
await run(first, { iops: true });
const { outputs, job } = await run(first);
const matchup = (store) => matchStations(store, source, STATIONS, SLOT.sensor);
await matchup(first);
const at = new Date().toISOString();
await recordFailure(first, {
  ...job,
  period: { name: '2019-04' },
  message: 'No files',
  run: 'a',
  startedAt: at,
  failedAt: at,
});
await verifyStore(first);

const valuesIn = (store) =>
  Promise.all(outputs.map(({ folder }) => publishedValues(store, folder)));
const before = await valuesIn(first);
// A late granule joins one batch, and the other's sums are used again.
await granuleOn('21');
function copy() {
  const folder = scratch();
  cpSync(original, folder, { recursive: true, preserveTimestamps: true });
  return storeAt(folder);
}
const undisturbed = await copy();
await run(undisturbed);
const [after, matched] = [await valuesIn(undisturbed), await matchup(undisturbed)];

function kindOf(key) {
  const version = /^products(?:\/[^/]+){4}\/(\w{20})\//.exec(key)?.[1];
  if (version && !outputs.some((output) => output.key === version)) return 'an earlier version';
  return key
    .replace(/^(products|status\/\w+)\/.*2019-0\d(\/1deg.*?(?=\.json))?/, '$1/*')
    .replace(/zarr\/(?!lat|lon|time)\w+\//, 'zarr/VARIABLE/')
    .replace(/zarr\/(lat|lon|time)\w*\//, 'zarr/COORDINATE/')
    .replace(/\/(model|weights|uncertainty|seen)\.\w+$/, '/NETWORK')
    .replace(/[0-9a-f]{16,}|(\/\d+)+$|\d+/g, '*');
}
const folders = readdirSync(original).filter((name) => !name.endsWith('.json'));
const files = (await Promise.all(folders.map((folder) => first.survey(folder)))).flat();
const keys = files.filter(({ size }) => size > 0).map(({ key }) => key);
const kinds = new Map();
for (const key of keys) kinds.set(kindOf(key), [...(kinds.get(kindOf(key)) ?? []), key]);

/** Nothing needs these once they are gone, so their loss is no damage. */
const MAY_GO = /^(catalogues|gates|plans|reports|status)\/|^sums\/.*json$/;

test('the store holds what the cases rely on', () => {
  expect(after).not.toEqual(before);
  expect(before[1].Kd_380.filter((kd) => kd > 0)).toHaveLength(16);
  expect(JSON.stringify(matched)).toContain('20190302T130000');
  expect(kinds.size).toBeGreaterThan(20);
});

const random = seededRandom(SEED).uniform;
const draw = (items) => items[Math.floor(random() * items.length)];

describe.each([...kinds.keys()])(`%s (seed ${SEED})`, (kind) => {
  // Which of the two meets a way of damage first changes from kind to kind.
  const shift = draw([0, 1]);
  const cases = DAMAGES.map((way, i) => [
    way,
    ['a run', 'gc'][(i + shift) % 2],
    draw(kinds.get(kind)),
    Math.floor(random() * 2 ** 31),
  ]);

  test.each(cases)('%s, and then %s', async (way, next, key, seed) => {
    const store = await copy();
    damageFile(store.locate(key), way, seededRandom(seed).uniform);
    /** Gives nothing after an error, which must name the file, or a model's folder, and the cure. */
    const unlessNamed = (work) =>
      work.catch(({ message }) => {
        expect(message).toContain(key.replace(/^(models(\/[^/]+){2})\/\w{16}\/.*/, '$1'));
        expect(message).toMatch(/"nearblue \w+/);
      });
    expect([before, undefined]).toContainEqual(await unlessNamed(valuesIn(store)));

    const expected = next === 'a run' ? after : before;
    if (next === 'a run') {
      const ran = await unlessNamed(run(store));
      // Only a model cannot be made from what a run has.
      if (!ran) expect(key).toMatch(/^models/);
      else expect(await valuesIn(store)).toEqual(after);
      if (key.startsWith('reports')) expect(await matchup(store)).toEqual(matched);
    } else {
      const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
      const { garbage } = await findGarbage(store).finally(() => later.mockRestore());
      await removeGarbage(store, garbage, async () => undefined);
      const { damage } = await verifyStore(store);
      const isGone = garbage.some((one) => key.startsWith(one.key)) || key === 'status/damage.json';
      if (!isGone && !(way === 'deleted' && MAY_GO.test(key))) expect(damage).not.toEqual([]);
      if (/^products/.test(key) && kind !== 'an earlier version') {
        const causes = (await survey(store, 'none')).flatMap((one) => one.causes);
        const isStandIn = /(current|manifest|checksums)(\.backup)?\.json$/.test(key);
        if (!isStandIn) expect(causes.map((cause) => cause.kind)).toContain('damaged');
      }
    }

    expect((await repair(store)).messages).toEqual([]);
    if (next === 'a run' && key.startsWith('models')) await run(store);
    expect(await valuesIn(store)).toEqual(expected);
    expect((await verifyStore(store)).damage).toEqual([]);
    rmSync(store.localFolder, { recursive: true });
  });
});
