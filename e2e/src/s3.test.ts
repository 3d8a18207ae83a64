import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { verifyStore } from '@nearblue/graph/verify';
import { writeMerra } from '@nearblue/simulator';
import { createStore, readPointer, storeAt } from '@nearblue/store';
import { installedTemporal } from '@nearblue/temporal';
import {
  BUCKET,
  describeWith,
  python,
  referenceFiles,
  scratchFolders,
  SEAWEEDFS,
  startS3,
} from '@nearblue/testing';
import { attempt, expectSameValues, reprocess, start, succeed } from './cli';
import { mapped, swath } from './granules';
import { expectPinnedJson } from './pins';
import { buildRecord } from './records';
import { filesBelow, MARCH, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const SERVER = SEAWEEDFS ? 'SeaweedFS' : 'moto';
const scratch = scratchFolders();
useSharedWorker();
const { cluster, serve } = useServers(scratch);

describeWith('python')(`S3, on ${SERVER}`, () => {
  let s3;
  beforeAll(async () => {
    s3 = await startS3(SERVER);
    Object.assign(process.env, s3.env);
  });
  afterAll(() => s3.stop());

  /** Uploads files under the names given, and gives the address and the settings of that mirror. */
  async function mirror(folder, files) {
    const source = `s3://${BUCKET}/${folder}`;
    const bucket = await storeAt(source);
    for (const [name, path] of files) await bucket.put(name, readFileSync(path));
    const { anonymous } = await serve(scratch());
    return { source, env: { ...anonymous, ...s3.env } };
  }

  test('takes the main job from the stand-in, with the values of a run on disk, and xarray opens it there', async () => {
    const archive = scratch();
    for (const day of ['03-02', '03-03', '04-15'])
      await mapped(archive, `2010-${day}`, {
        brightness: (i) => 0.7 + i / 40 + Number(day.slice(3)) / 30,
      });
    const nasa = await serve(archive);
    const flags = { sensor: 'modis-aqua', period: '2010-MAM', resolution: '1deg' };
    const location = `s3://${BUCKET}/stores/main job`;
    const cache = scratch();
    const env = { ...nasa.withPassword, ...s3.env, NEARBLUE_CACHE: cache };
    const run = await reprocess({ ...flags, store: `${location}/` }, env);
    expect(run.products.map(({ path }) => path.startsWith(`${location}/products/`))).toEqual([
      true,
      true,
      true,
    ]);
    expectSameValues(
      run,
      await reprocess({ ...flags, store: scratch() }, nasa.onSharedWorker),
      s3.env,
    );
    expectSameValues(run, await reprocess({ ...flags, store: scratch(), source: archive }), s3.env);

    const store = await createStore(location);
    const { key } = await readPointer(
      store,
      'products/attenuation/modis-aqua/1deg_simulated/2010-MAM',
    );
    expect(run.products[2].path).toContain(key);
    expect([await store.list('fetched'), filesBelow(cache)]).toEqual([[], []]);
    const again = await reprocess({ ...flags, store: location }, env);
    expect(again.products.map(({ status }) => status)).toEqual(['reused', 'reused', 'reused']);
  });

  test('holds a record, which xarray opens at one address as it grows', async () => {
    const [source, store] = [scratch(), await createStore(`s3://${BUCKET}/record`)];
    for (const day of ['2010-03-02', '2010-05-02']) await mapped(source, day);
    const flags = {
      source,
      sensors: 'modis-aqua',
      bbox: '-150,-2,-144,2',
      products: 'attenuation',
    };
    const { path } = (await buildRecord(store, 'box', { ...flags, period: '2010-03' })).products[1];
    await buildRecord(store, 'box', { period: '2010-05', method: 'lee2005' });
    const { times, values } = python('check_record.py', { check: 'describe', path }, s3.env);
    expect([
      times.length,
      values.filter(Boolean).length,
      (await verifyStore(store)).damage,
    ]).toEqual([3, 48, []]);
  });

  test('is verified and repaired', async () => {
    const [source, location] = [scratch(), `s3://${BUCKET}/verified`];
    const env = { ...s3.env, TEMPORAL_ADDRESS: cluster.address };
    await mapped(source, '2010-03-02');
    const [{ path }] = (await reprocess({ ...MARCH, source, store: location }, env)).products;
    const [store, chunk] = [
      await storeAt(location),
      `${path.slice(location.length + 1)}/Rrs_443/c/0/0/0`,
    ];
    const bytes = await store.get(chunk);
    await store.put(chunk, Buffer.from(bytes).fill(0, 20, 24));
    const { damaged } = await succeed('verify', { store: location, repair: true }, env);
    expect(damaged).toMatchObject([{ path: store.locate(chunk), repaired: true }]);
    expect(Buffer.compare(await store.get(chunk), bytes)).toBe(0);
  });

  test("makes light from a mirror's atmosphere, which a composite from there leaves alone", async () => {
    const archive = scratch();
    const when = { span: 'day', day: Date.parse('2010-03-02') / 864e5, stepDeg: 2 };
    const paths = [
      await writeMerra(archive, { ...when, ozone: (lat) => 300 + lat, lwp: () => 30 }),
      ...(await mapped(archive, '2010-03-02')),
    ];
    const { source, env } = await mirror(
      'air',
      paths.map((path) => [basename(path), path]),
    );
    const flags = {
      sensor: 'modis-aqua',
      period: '2010-03-02',
      products: 'uv-irradiance,uv-exposure',
      assume: 'aot=0.1',
    };
    const run = await reprocess(
      { ...flags, source, store: `s3://${BUCKET}/light` },
      { ...env, NEARBLUE_CACHE: scratch() },
    );
    expect([run.granules.found, run.atmosphere.found]).toEqual([6, 1]);
    expectSameValues(run, await reprocess({ ...flags, source: archive, store: scratch() }), s3.env);
  });

  test('takes the demo, whose embedded server and archive go in the cache', async () => {
    const env = { ...s3.env, NEARBLUE_CACHE: scratch(), PATH: dirname(installedTemporal()) };
    const run = await start(
      'demo',
      { store: `s3://${BUCKET}`, resolution: '1deg', products: 'reflectance' },
      env,
    ).ended;
    expect(run).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('from a stand-in'),
      products: [{ path: expect.stringMatching(/^s3:/), status: 'built' }],
    });
    expectPinnedJson('demo', run);
    expect(filesBelow(env.NEARBLUE_CACHE).map((path) => basename(path))).toContain('temporal.db');
  });

  test('holds matchups from a mirror, of which only the swaths near a station in time are read', async () => {
    const archive = scratch();
    const paths = [
      await swath(archive, '2010-03-03T17:00'),
      await swath(archive, '2010-03-04T17:00'),
    ];
    const { source, env } = await mirror(
      'passes',
      paths.map((path) => [basename(path), path]),
    );
    const [insitu, out] = ['cruise.csv', 'matchups.arrow'].map((name) => join(archive, name));
    writeFileSync(insitu, 'time,lat,lon\n2010-03-03 18:00,21.5,-58.5');
    const run = await succeed(
      'matchup',
      { insitu, out, source, sensor: 'modis-aqua', store: `s3://${BUCKET}/matched` },
      { ...env, NEARBLUE_CACHE: scratch() },
    );
    expect(run).toMatchObject({ matched: 1, granules: { found: 1, used: 1 } });
    expect(await (await storeAt(`s3://${BUCKET}/matched`)).list('fetched')).toEqual([]);
  });

  test('is all that an io worker and a cpu worker need to share', async () => {
    const archive = scratch();
    for (const time of ['03T17:00', '04T17:00', '11T01:30'])
      await swath(archive, `2010-03-${time}`, { west: time < '10' ? -60 : 178 });
    const nasa = await serve(archive);
    const machine = (login) => ({ ...login, ...s3.env, NEARBLUE_CACHE: scratch() });
    const workers = [
      start('worker', { queues: 'io' }, machine(nasa.withToken)),
      start('worker', { queues: 'cpu' }, machine(nasa.anonymous)),
    ];
    const flags = MARCH;
    const run = await attempt(
      { ...flags, store: `s3://${BUCKET}/stores/workers`, 'no-worker': true },
      machine(nasa.anonymous),
    );
    for (const { child } of workers) child.kill('SIGTERM');
    await Promise.all(workers.map(({ ended }) => ended));
    expect([run.code, nasa.served().length]).toEqual([0, 3]);
    expectSameValues(run, await reprocess({ ...flags, store: scratch(), source: archive }), s3.env);
  });

  test('serves as a mirror, with the outcome that a folder has', async () => {
    const archive = scratch();
    const files = [
      await swath(archive, '2010-03-01T02:30', { west: -170 }),
      await swath(archive, '2010-03-05T17:00'),
      await swath(archive, '2010-03-05T17:05', { south: 21 }),
      await swath(archive, '2010-03-05T17:00', {
        name: 'AQUA_MODIS.20100305T170001.L2.OC.NRT.nc',
        brightness: () => 2,
      }),
      await swath(archive, '2010-03-11T01:30', { west: 178 }),
      await swath(archive, '2010-03-15T17:00', {
        name: 'my cruise (day 3).nc',
        brightness: () => 1.5,
      }),
      await swath(archive, '2010-03-15T18:00', { sensor: 'viirs-snpp' }),
    ];
    const { source, env } = await mirror(
      'mirror',
      files.map((path) => [`2010/${basename(path)}`, path]),
    );
    await mirror('mirror-2', [['AQUA_MODIS.20100320T170000.L2.OC.nc', files[1]]]);
    const flags = MARCH;
    const [run, local] = [
      await reprocess({ ...flags, source, store: scratch() }, env),
      await reprocess({ ...flags, source: archive, store: scratch() }),
    ];
    expect([run.granules, local.granules]).toEqual(
      [0, 1].map(() => ({ found: 6, used: 4, failed: 0, skipped: 2 })),
    );
    expectSameValues(run, local);

    const wrong = [`${source}/2011`, 's3://no-such-bucket'];
    for (const [i, message] of [/2011 holds no NetCDF file/, /has no such bucket/].entries())
      expect(await attempt({ ...flags, source: wrong[i], store: scratch() }, env)).toMatchObject({
        code: 2,
        errors: [expect.stringMatching(message)],
      });
  });

  describeWith('data')('with real extracts', () => {
    test('serves as a mirror too', async () => {
      const files = referenceFiles('satellite/l2', /\.nc$/);
      const { source, env } = await mirror(
        'extracts',
        files.map((path) => [basename(path), path]),
      );
      const flags = {
        sensor: 'modis-aqua',
        period: '2007-05-25',
        bbox: '-98,18,-80,31',
        products: 'reflectance',
      };
      const folder = dirname(files[0]);
      expectSameValues(
        await reprocess({ ...flags, source, store: scratch() }, env),
        await reprocess({ ...flags, source: folder, store: scratch() }),
      );
    });
  });

  test('is checked by doctor, and a store that is out of reach is reported', async () => {
    const { anonymous } = await serve(scratch());
    const store = `s3://${BUCKET}/stores/doctor`;
    const { checks } = await start(
      'doctor',
      { store, sensor: 'seawifs' },
      { ...anonymous, ...s3.env },
    ).ended;
    expect(checks).toContainEqual({
      name: 'store',
      status: 'ok',
      detail: expect.stringContaining('honours conditional writes'),
    });
    expect(checks).toContainEqual({
      name: 'Temporal',
      status: 'ok',
      detail: expect.stringContaining(cluster.address),
    });
    expect(await (await storeAt(`s3://${BUCKET}/stores`)).list('doctor')).toEqual([]);

    const stopped = await startS3();
    await stopped.stop();
    expect(
      await attempt(
        { store, sensor: 'seawifs', period: '2008-01', source: scratch() },
        { ...stopped.env, TEMPORAL_ADDRESS: undefined },
      ),
    ).toMatchObject({
      code: 1,
      errors: [
        expect.stringMatching(
          /S3 at http:\S+ failed \(ECONNREFUSED\)\. Check the server and AWS_ENDPOINT_URL/,
        ),
      ],
    });
  });
});
