// Stores in which release 0.1.0 composited folders of `more_granules.py`, some of them wrongly.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { planRerun, statusOf, surveyProducts } from '@nearblue/graph/status';
import { openStore } from '@nearblue/store';
import { ROOT, scratchFolders } from '@nearblue/testing';
import { buildComposite, cellsOf } from './in-process';
import { unzipInto } from './operator';
import { expectDays } from './user-granules';

const scratch = scratchFolders();

async function restore(name) {
  const folder = unzipInto(scratch(), join(ROOT, 'e2e/stores/misread-0.1.0.zip'));
  const [location, source] = ['stores', 'sources'].map((kind) => join(folder, kind, name));
  const store = await openStore(location);
  const survey = { location, earthdata: earthdataSettings, changes: { source }, looks: 'quick' };
  const look = async () => {
    const [standing] = await surveyProducts(store, survey);
    return { standing, ...statusOf(store, standing) };
  };
  return { store, source, look };
}

test.each([
  ['reprocessings', /^new granules: AQUA_MODIS.20190301/, [1]],
  ['time_split', /^new granules: day2.nc and 1 more/, [1, 2, 3]],
  ['unfinished_month_and_days', /^new granules: AQUA_MODIS.20190301.L3m.DAY/, [1, 2, 3]],
  [
    'fill_undeclared',
    /^algorithm: .* holds Rrs_412 = -32767, which was taken for data/,
    ({ lat }) => (lat > 21 - 4 / 12 ? [2] : [1, 2]),
  ],
])('the product of %s is stale, and a rerun makes it right', async (name, cause, days) => {
  const { store, look } = await restore(name);
  const before = await look();
  expect(before.causes).toEqual([expect.stringMatching(cause)]);
  const { steps, left } = await planRerun(store, [before.standing]);
  expect(left).toEqual([]);
  const { output } = await buildComposite(store, steps[0].job, { publish: true });
  expectDays({ cells: await cellsOf(store, output, 'Rrs_443') }, days);
  expect(await look()).toMatchObject({ state: 'current', previous: before.key });
});

test.each([
  ['erddap_month', /^algorithm: erd_1a2b.nc is no longer used: it covers 2019-03,/],
  ['percent', /^algorithm: percent.nc is no longer used: most of its Rrs_\d+ is outside/],
])('the product of %s is stale, and nothing can take its place', async (name, cause) => {
  const { store, look } = await restore(name);
  const { causes, standing } = await look();
  expect(causes).toEqual([expect.stringMatching(cause)]);
  expect(await planRerun(store, [standing])).toMatchObject({ steps: [], left: [{ standing }] });
});

test.each(['decoded', 'time_one', 'dark_and_bright', 'unfinished_month'])(
  'the product of %s was right, and keeps its key',
  async (name) => {
    const { store, look } = await restore(name);
    const { causes, key, standing } = await look();
    const { output, batches } = await buildComposite(store, standing.subject.job);
    expect([causes, output.key, batches.built]).toEqual([[], key, 0]);
  },
);

test('a right product stays current when one of its files is deleted, or cut short', async () => {
  const { source, look } = await restore('time_one');
  const [first, second] = readdirSync(source).map((file) => join(source, file));
  rmSync(first);
  writeFileSync(second, readFileSync(second).subarray(0, 3000));
  expect(await look()).toMatchObject({
    causes: [],
    notes: [expect.stringMatching(/lacks 2 files/)],
  });
});
