// The kinds of object that a small period's store lacks, each damaged in each way.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { concludeVerification, firstOfEach, planRepair, verifyStore } from '@nearblue/graph/verify';
import { loadFrame, numberColumn, putFrame } from '@nearblue/insitu';
import { seededRandom } from '@nearblue/science/synthesis';
import {
  checkWithSidecar,
  createStore,
  getRecord,
  putRecord,
  putSealed,
  putWithSidecar,
  readChecksums,
  checking,
  soundFile,
} from '@nearblue/store';
import { getFields, putFields } from '@nearblue/store/fields';
import { damageFile, DAMAGES, scratchFolders, SEEDED } from '@nearblue/testing';

const scratch = scratchFolders();
const { uniform } = seededRandom(SEEDED.seed);
const KEY = '0123456789abcdef0123';
const VALUES = Float32Array.from({ length: 500 }, uniform);
const BYTES = Buffer.from(VALUES.buffer);

const at = (key, write, read) => ({ write: (store) => write(store, key).then(() => key), read });
const fields = (key) => at(key, (store) => putFields(store, key, { ozone: VALUES }), getFields);
const record = (key) =>
  at(key, (store) => putRecord(store, key, { values: [...VALUES] }), getRecord);
const table = (folder) => ({
  write: (store) => putFrame(store, folder, [numberColumn('a', VALUES)]),
  read: loadFrame,
});
const readFile = async (store, key) => (await checkWithSidecar(store, key)) && store.get(key);
const report = (folder) =>
  at(
    `${folder}/report.html`,
    (store, key) => putSealed(store, folder, (sealing) => sealing.put(key, BYTES)),
    async (store, key) => checking(store, folder, await readChecksums(store, folder)).get(key),
  );

const KINDS = {
  'a span of irradiance': fields(`atmosphere/light/${KEY}.fields`),
  "an orbit's pixels": fields(`spectra/orbits/${KEY}.fields`),
  'held-out pixels': fields(`training/radiances/${KEY}/held-out.fields`),
  'a checkpoint': record(`training/runs/${KEY}.json`),
  'a rejection': record(`rejections/reflectance/${KEY}.json`),
  'measured spectra': table('training/measured'),
  'phytoplankton spectra': table('training/phytoplankton'),
  'simulated spectra': at(
    `training/simulated/${KEY}.arrow`,
    (store, key) => putWithSidecar(store, key, BYTES),
    readFile,
  ),
  'a download': at(
    `fetched/${KEY}/granule.nc`,
    (store, key) => {
      writeFileSync(join(store.localFolder, 'arriving'), BYTES);
      return putWithSidecar(store, key, join(store.localFolder, 'arriving'));
    },
    readFile,
  ),
  'a report': report(`reports/series-${KEY}`),
  'a validation': report(`products/cdom/seawifs/9km/2003-01/${KEY}/validation/${KEY}`),
};

describe.each(Object.entries(KINDS))('%s', (name, { write, read }) => {
  test.each(DAMAGES)(
    '%s: it is never read, verify names it, and writing it again mends it',
    async (way) => {
      const store = await createStore(scratch());
      const key = await write(store);
      const sound = await read(store, key);
      expect(await verifyStore(store)).toMatchObject({ damage: [], older: 0 });
      damageFile(store.locate(key), way, uniform);
      const outcome = await read(store, key).catch(({ message }) => message);
      if (way !== 'deleted' || outcome !== undefined) expect(outcome).toContain(store.locate(key));

      const found = await verifyStore(store);
      const isListed = /report|validation/.test(name);
      expect(found.damage.map((one) => one.key)).toEqual(
        way === 'deleted' && !isListed ? [] : [key],
      );
      await planRepair(store, firstOfEach(found.damage), { location: store.localFolder });
      const { messages } = await concludeVerification(store, found, true);
      // What no run would make again is left where it is, with its cure.
      const stays = found.damage.length > 0 && (isListed || /held-out|measured/.test(name));
      expect(messages).toEqual(stays ? [expect.stringMatching(/not repaired.*again/)] : []);
      await write(store);
      expect([await read(store, key), (await verifyStore(store)).damage]).toEqual([sound, []]);
    },
  );
});

test('a damaged download counts as absent, and one of an earlier release is adopted', async () => {
  const [store, key] = [await createStore(scratch()), `fetched/${KEY}/granule.nc`];
  await store.put(key, BYTES);
  expect(await verifyStore(store, { adopt: true })).toMatchObject({ older: 1, damage: [] });
  expect(await soundFile(store, key)).toBe(store.locate(key));
  damageFile(store.locate(key), 'bit', uniform);
  expect([await soundFile(store, key), await store.list('fetched')]).toEqual([undefined, []]);
});
