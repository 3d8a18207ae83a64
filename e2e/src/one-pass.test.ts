// A large map of files on this disk is summed and retrieved in one pass, with no stored batches.
import { join } from 'node:path';
import { latitudes, longitudes, mapGrid } from '@nearblue/core/grid';
import { dayOf } from '@nearblue/core/periods';
import { planPeriod } from '@nearblue/graph';
import { verifyStore } from '@nearblue/graph/verify';
import { zarrFolder } from '@nearblue/jobs';
import { bandName, findSensor } from '@nearblue/sensors';
import { packRrs, writeMapped } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { openDataset } from '@nearblue/zarr';
import { openInXarray } from './cli';
import { clearRrs, damageLastChunk } from './granules';
import { buildJob, contextOf, jobOf, survey, TASKS } from './in-process';

const scratch = scratchFolders();
const sensor = findSensor('viirs-snpp');
/** The files' own box lies across two tiles of the globe. */
const BOX = [-53, 20, -52, 21];
const grid = mapGrid('4km', BOX);

async function writeDay(source, date) {
  const day = dayOf(2019, 3, date);
  const bands = sensor.bandsNm.map((nm) => [
    bandName(nm),
    Int16Array.from({ length: grid.height * grid.width }, (_, cell) =>
      packRrs((cell + date) % 5 === 0 ? NaN : clearRrs(nm) * (1 + (date + (cell % 7)) / 100)),
    ),
  ]);
  const path = join(source, `SNPP_VIIRS.201903${date}.L3m.DAY.RRS.4km.nc`);
  const axes = { lat: latitudes(grid), lon: longitudes(grid) };
  await writeMapped(path, {
    sensor,
    days: { first: day, last: day },
    ...axes,
    bands: Object.fromEntries(bands),
  });
  return path;
}

const jobFor = (store, source, more) => ({
  ...jobOf(store, { sensor: sensor.id, source, ...more }),
  subject: { products: ['reflectance', 'attenuation'] },
});

/** Every variable of some products, in the files' box. */
async function valuesOf(store, outputs) {
  const values = {};
  for (const output of outputs) {
    const dataset = await openDataset(store, zarrFolder(output));
    for (const { name } of output.variables) values[name] = [...(await dataset.read(name, grid))];
  }
  return values;
}

describeWith('python')('a global map', () => {
  test('equals a box of stored batches, stores none, and opens in xarray', async () => {
    const [store, source] = [await createStore(scratch()), scratch()];
    for (const date of [10, 11, 12]) await writeDay(source, date);
    const job = jobFor(store, source);
    const { work } = await planPeriod(store, job, contextOf(store));
    expect(work.steps).toMatchObject([{ kind: 'composite', nodes: [0, 1] }]);

    const whole = await buildJob(store, job, { publish: true });
    expect([whole.result.batches, await store.list('sums')]).toEqual([{ built: 2, reused: 0 }, []]);
    expect((await survey(store, 'quick')).flatMap(({ causes }) => causes)).toEqual([]);
    expect((await buildJob(store, job)).result.batches).toEqual({ built: 0, reused: 2 });

    // Here attenuation reads a composite that is stored.
    const box = jobFor(store, source, { bbox: BOX });
    await buildJob(store, { ...box, subject: { products: ['reflectance'] } });
    const expected = await valuesOf(store, (await buildJob(store, box)).outputs);
    expect(await store.list('sums')).not.toEqual([]);
    expect(await valuesOf(store, whole.outputs)).toEqual(expected);
    const { cells } = openInXarray(store.locate(zarrFolder(whole.outputs[1])), ['Kd_380']);
    expect(cells.map(({ Kd_380 }) => Kd_380)).toEqual(expected.Kd_380);
  });

  test('leaves out a file that proves damaged', async () => {
    const [store, source] = [await createStore(scratch()), scratch()];
    await writeDay(source, 10);
    damageLastChunk(await writeDay(source, 11));
    const { outputs } = await buildJob(store, jobFor(store, source, { maxFailedShare: 0.5 }));
    const { nscenes } = await valuesOf(store, outputs);
    expect(Math.max(...nscenes.filter(Number.isFinite))).toBe(1);
  });
});

test.each([
  ['the composite', 0, ['reused', 'planned']],
  ['the retrieval', 1, ['planned', 'reused']],
])(
  'a pass that is killed when only %s is finished is completed by the next run',
  async (_, finished, statuses) => {
    const [store, undisturbed] = [await createStore(scratch()), await createStore(scratch())];
    const source = scratch();
    for (const date of [10, 11]) await writeDay(source, date);
    const job = jobFor(store, source);
    const { ref, steps } = (await planPeriod(store, job, contextOf(store))).work;
    const [{ nodes }] = steps;
    const parts = [];
    for (const part of await TASKS.listParts(store, { ...ref, nodes }))
      parts.push(await TASKS.writePart(store, { ...ref, ...part }));
    await TASKS.finishMap(store, { ...ref, node: nodes[finished], parts });

    const { result, outputs } = await buildJob(store, job, { publish: true });
    expect(result.products.map(({ status }) => status)).toEqual(statuses);
    const expected = await buildJob(undisturbed, jobFor(undisturbed, source));
    expect(await valuesOf(store, outputs)).toEqual(await valuesOf(undisturbed, expected.outputs));
    expect((await verifyStore(store)).damage).toEqual([]);
  },
);
