import { copyFileSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeWith, referenceFiles, scratchFolders } from '@nearblue/testing';
import { attempt, expectEqualToNumpy, expectSameValues, readJson, reprocess, start } from './cli';
import { damageLastChunk, mapped, swath } from './granules';
import { granulesIn, MARCH, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { serve } = useServers(scratch);
const job = (more = {}) => ({
  store: scratch(),
  ...MARCH,
  ...more,
});
const names = (paths) => paths.map((path) => basename(path)).sort();
const manifestOf = ({ products }) => readJson(products[0].manifest);
const fromFolder = (flags, source) => reprocess({ ...flags, store: scratch(), source });

describeWith('python')('Level 2 from Earthdata', () => {
  test('gives what a folder gives, on the date line and at the edges of batches, with each file fetched once and then deleted', async () => {
    const archive = scratch();
    let level = 0.5;
    const add = (time, west) =>
      swath(archive, time, {
        west,
        brightness: (
          (value) => () =>
            value
        )((level += 0.1)),
      });
    const wanted = [
      await add('2010-03-01T01:30', 178), // Half of it belongs to February.
      await add('2010-03-05T17:00', -60),
      await add('2010-03-11T01:30', 178), // Half in each of two batches.
      await add('2010-03-15T01:30', 178), // Both halves in one batch.
      await add('2010-03-21T02:00', -170), // The data day is the 20th.
      await add('2010-04-01T02:00', -170), // And here the 31st of March.
    ];
    await add('2010-02-28T17:00', -60);
    await add('2010-03-01T02:30', -170);
    const nasa = await serve(archive);
    nasa.pageSize = 3;
    const flags = job();
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect([run.granules.used, nasa.served(), granulesIn(flags.store)]).toEqual([
      6,
      names(wanted),
      [],
    ]);
    expect(nasa.heardBy('cmr').filter(({ headers }) => headers['cmr-search-after'])).toHaveLength(
      2,
    );
    expect(manifestOf(run)).toMatchObject({ source: 'earthdata', simulated: true });
    expectSameValues(run, await fromFolder(flags, archive));

    const again = await reprocess(flags, nasa.anonymous);
    expect([again.products[0].status, nasa.served().length]).toEqual(['reused', 6]);

    const daily = job({ 'retrieve-per': 'day', products: 'uv-reflectance' });
    expectSameValues(await reprocess(daily, nasa.onSharedWorker), await fromFolder(daily, archive));
  });

  test('is counted by a dry run, which downloads nothing, and a revised granule costs only its batch', async () => {
    const archive = scratch();
    const files = [];
    for (const day of ['03', '04', '14']) files.push(await swath(archive, `2010-03-${day}T17:00`));
    const nasa = await serve(archive);
    const flags = job();
    const dryRun = async () => {
      const { downloads, batches } = await reprocess({ ...flags, 'dry-run': true }, nasa.anonymous);
      return [downloads.granules, downloads.bytes, batches.reused];
    };
    const size = (path) => statSync(path).size;
    expect(await dryRun()).toEqual([3, size(files[0]) + size(files[1]) + size(files[2]), 0]);
    expect(nasa.heard.every(({ host }) => host === 'cmr')).toBe(true);
    await reprocess(flags, nasa.onSharedWorker);

    await swath(archive, '2010-03-14T17:00', { brightness: () => 2 });
    Object.assign(nasa.holdings[2], { revision: 2, size: size(files[2]) });
    expect(await dryRun()).toEqual([1, size(files[2]), 1]);
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect(nasa.served()).toEqual(names([...files, files[2]]));
    expect(manifestOf(run).granules.used[2].revision).toMatch(/^G\d+-STAND_IN\/2$/);
    expectEqualToNumpy({ path: run.products[0].path, files, rows: 180 });
  });

  test('prefers refined files, asks only for the box, and keeps granules when told to', async () => {
    const archive = scratch();
    const nrt = (time) =>
      swath(archive, time, {
        name: `AQUA_MODIS.${time.replace(/[-:]/g, '')}01.L2.OC.NRT.nc`,
        brightness: () => 2,
      });
    const files = [await swath(archive, '2010-03-03T17:00'), await nrt('2010-03-04T17:00')];
    await nrt('2010-03-03T17:00');
    await swath(archive, '2010-03-03T12:00', { west: 20 });
    const nasa = await serve(archive);
    const flags = job({ bbox: '-65,15,-50,30', 'keep-granules': true });
    const run = await reprocess(flags, nasa.withPassword);
    expect(run.stderr).toMatch(/near-real-time files for 1 day/);
    expect([nasa.served(), names(granulesIn(flags.store))]).toEqual([names(files), names(files)]);
    expectEqualToNumpy({ path: run.products[0].path, files, rows: 180 });

    await reprocess({ ...flags, resolution: '9km' }, nasa.anonymous);
    expect(nasa.served()).toHaveLength(2);
    expectSameValues(run, await fromFolder(flags, join(flags.store, 'fetched')));
  });

  test('is planned again when a file is not what its listing says', async () => {
    const archive = scratch();
    const good = [];
    for (const day of ['02', '03', '04', '05', '06', '15'])
      good.push(await swath(archive, `2010-03-${day}T17:00`));
    await swath(archive, '2010-03-07T17:00', { bandsNm: [412, 443] });
    await swath(archive, '2010-03-08T17:00', {
      sensor: 'viirs-snpp',
      name: 'AQUA_MODIS.20100308T170000.L2.OC.nc',
    });
    good.push(await swath(archive, '2010-03-11T02:00', { west: -170 }));
    const nasa = await serve(archive);
    nasa.holdings
      .find(({ name }) => name.includes('0311T'))
      .corners.forEach((corner) => (corner[0] += 300));
    const flags = job();
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect(run.granules).toEqual({ found: 9, used: 7, failed: 1, skipped: 1 });
    expect(run.stderr).toMatch(/0307T.*missing band/);
    expect(manifestOf(run).granules.used.find(({ file }) => file.includes('0311T')).days).toBe(
      '2010-03-10',
    );
    expect(granulesIn(flags.store)).toEqual([]);
    expectEqualToNumpy({ path: run.products[0].path, files: good, rows: 180 });
  });

  test('needs a bounded space, and keeps to the limits across two workers', async () => {
    const archive = scratch();
    const files = [];
    for (let i = 0; i < 36; i++)
      files.push(
        await swath(archive, `2010-03-0${2 + (i % 6)}T${12 + Math.floor(i / 6)}:00`, { size: 3 }),
      );
    const nasa = await serve(archive);
    nasa.delayMs = 400;
    const workers = [nasa.withToken, nasa.withPassword].map((env) =>
      start('worker', { threads: 1 }, env),
    );
    await Promise.all(workers.map(({ said }) => said(/working on/)));
    const flags = job({ 'no-worker': true });
    let most = 0;
    const watching = setInterval(() => {
      try {
        most = Math.max(most, granulesIn(flags.store).length);
      } catch {
        // A folder was removed while it was being read.
      }
    }, 20);
    const run = await attempt(flags, {
      ...nasa.anonymous,
      NEARBLUE_EARTHDATA_REQUESTS_PER_SECOND: '10',
    });
    clearInterval(watching);
    for (const { child } of workers) child.kill('SIGTERM');
    await Promise.all(workers.map(({ ended }) => ended));

    expect([run.code, nasa.served()]).toEqual([0, names(files)]);
    // Each worker has another login, which shows that both downloaded.
    for (const header of ['authorization', 'cookie'])
      expect(nasa.heardBy('data').some(({ headers }) => headers[header])).toBe(true);
    // Three groups of two, and the sample.
    expect(most).toBeGreaterThan(0);
    expect(most).toBeLessThanOrEqual(7);
    const bodies = nasa.heardBy('bucket');
    expect(
      Math.max(
        ...bodies.map(
          ({ at }) => bodies.filter((other) => other.at <= at && at < other.endedAt).length,
        ),
      ),
    ).toBe(2);
    expectEqualToNumpy({ path: run.products[0].path, files, rows: 180 });
  });

  test('resumes a download after the command is cancelled', async () => {
    const archive = scratch();
    const files = [await swath(archive, '2010-03-03T17:00', { size: 200, stepDeg: 0.02 })];
    const nasa = await serve(archive);
    nasa.fail('stall', { times: 1 });
    const flags = job();
    const { child, ended } = start('reprocess', flags, nasa.withToken);
    const half = Math.floor(statSync(files[0]).size / 2) + 1;
    while (!granulesIn(flags.store).some((path) => statSync(path).size === half)) await sleep(100);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 1, errors: [expect.stringContaining('Cancelled')] });
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect(nasa.heardBy('bucket').map(({ headers }) => headers.range)).toEqual([
      undefined,
      `bytes=${half}-`,
    ]);
    expectEqualToNumpy({ path: run.products[0].path, files, rows: 180 });
  });
});

describeWith('python')('Level 3 from Earthdata', () => {
  test('takes the cheapest files that cover the period exactly, and says which', async () => {
    const archive = scratch();
    const monthly = await mapped(archive, '2010-03-01', { last: '2010-03-31' });
    const daily = [
      ...(await mapped(archive, '2010-03-02', { brightness: () => 2 })),
      ...(await mapped(archive, '2010-03-03')),
    ];
    await swath(archive, '2010-03-02T17:00');
    const nasa = await serve(archive);
    const month = await reprocess(job(), nasa.withToken);
    expect(month.stderr).toMatch(
      /takes 6 monthly Level 3 mapped files at 1deg \(\S+ kB\) from MODISA_L3m_RRS/,
    );
    expect([nasa.served(), month.granules.found]).toEqual([names(monthly), 6]);
    expect(nasa.heard.some(({ url }) => url.includes('MODISA_L2'))).toBe(false);

    const flags = job({ period: '2010-03-02..2010-03-03' });
    const days = await reprocess(flags, nasa.withAppKey);
    expect([nasa.served(), granulesIn(flags.store)]).toEqual([names([...monthly, ...daily]), []]);
    expectSameValues(days, await fromFolder(flags, archive));
    expect((await reprocess(job({ level: 'l2' }), nasa.withToken)).stderr).toMatch(
      /takes 1 Level 2 file/,
    );
  });

  test('lets a near-real-time day step in for one with a damaged band, and downloads the other days once', async () => {
    const archive = scratch();
    const sound = [
      ...(await mapped(archive, '2010-03-02')),
      ...(await mapped(archive, '2010-03-03', { suffix: '.NRT', brightness: () => 0.5 })),
    ];
    const spoilt = await mapped(archive, '2010-03-03', { brightness: () => 2 });
    damageLastChunk(spoilt[3]);
    const nasa = await serve(archive);
    const flags = job();
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect(run.granules).toEqual({ found: 18, used: 12, failed: 1, skipped: 5 });
    expect([nasa.served(), granulesIn(flags.store)]).toEqual([
      names([...sound, ...spoilt, spoilt[3]]),
      [],
    ]);
    expectEqualToNumpy({
      path: run.products[0].path,
      files: sound.filter((path) => path.includes('Rrs_443')),
      rows: 180,
      mapped: true,
    });
  });

  test('comes straight from the bucket with lent keys, which are renewed when they end', async () => {
    const archive = scratch();
    await mapped(archive, '2010-03-02');
    const nasa = await serve(archive);
    const flags = job({ 'direct-s3': true });
    const loans = () =>
      nasa
        .heardBy('data')
        .filter(
          ({ url, headers }) =>
            url === '/s3credentials' && (headers.authorization || headers.cookie),
        ).length;
    nasa.fail('expired-keys', { times: 1 });
    const run = await reprocess(flags, nasa.withPassword);
    expect([loans(), nasa.heard.some(({ url }) => url.includes('Signature'))]).toEqual([2, false]);
    expectSameValues(run, await fromFolder(job(), archive));

    nasa.keysLastSeconds = 200;
    await reprocess(job({ 'direct-s3': true }), nasa.withToken);
    expect(loans()).toBe(2 + 6);

    nasa.fail('wrong-region');
    const refused = await attempt(job({ 'direct-s3': true }), nasa.withToken);
    expect([refused.code, refused.errors]).toEqual([
      2,
      [expect.stringMatching(/only from inside AWS us-west-2.*leave out --direct-s3/)],
    ]);
  });

  test('follows a renamed collection through the settings file, and doctor finds the old name', async () => {
    const archive = scratch();
    await mapped(archive, '2010-03-02');
    await swath(archive, '2010-03-02T17:00');
    const nasa = await serve(archive);
    for (const holding of nasa.holdings)
      holding.collection = holding.collection.replace('L3m_RRS', 'L3M_AOP');
    const dry = await reprocess(job({ 'dry-run': true }), nasa.anonymous);
    expect(dry.stderr).toMatch(
      /warning: .*no granule in MODISA_L3m_RRS.*Set modis-aqua.l3m under earthdata.collections/,
    );

    const store = join(scratch(), 'new');
    const doctor = async (flags, env) => {
      const { code, checks } = await start('doctor', { store, sensor: 'modis-aqua', ...flags }, env)
        .ended;
      return {
        code,
        ...Object.fromEntries(
          checks.map(({ name, status, detail }) => [name, `${status}: ${detail}`]),
        ),
      };
    };
    expect(
      await doctor({}, { ...nasa.withPassword, EARTHDATA_PASSWORD: 'mistyped' }),
    ).toMatchObject({
      code: 1,
      login: expect.stringMatching(/^failed: .*refused the user name or password/),
      'modis-aqua.l2': 'ok: MODISA_L2_OC 2022.0: 1 granule, to 2010-03-02; no NRT',
      'modis-aqua.l3m': expect.stringMatching(/^failed: CMR has no granule in MODISA_L3m_RRS/),
    });

    const config = join(scratch(), 'settings.yaml');
    const settings = ['l3m', 'l3b', 'l3m.chlor_a', 'l3m.Kd_490', 'l3m.par'].map(
      (key) => `    modis-aqua.${key}: MODISA_L3M_AOP@2022.0\n`,
    );
    writeFileSync(config, `earthdata:\n  collections:\n${settings.join('')}`);
    expect(await doctor({ config }, nasa.withToken)).toMatchObject({
      code: 0,
      login: expect.stringMatching(/^ok: EARTHDATA_TOKEN opened/),
    });
    expect(existsSync(store)).toBe(false);
    expect(
      (await reprocess(job({ config, level: 'l3m' }), nasa.onSharedWorker)).granules.used,
    ).toBe(6);
  });
});

describeWith('data', 'python')('real granules from Earthdata equal the same from a folder', () => {
  test.each([
    [
      'Level 2',
      /^A2007.*x\.nc$/,
      'l2',
      { period: '2007-05', resolution: '4km', bbox: '-98,18,-80,31' },
    ],
    ['Level 3 binned', /^S2008001.L3b_DAY_RRS/, 'l3b', { sensor: 'seawifs', period: '2008-01-01' }],
    [
      'Level 3 mapped',
      /PACE_OCI.2024060[12]/,
      'l3m',
      { sensor: 'pace-oci', period: '2024-06', products: '', variables: 'chlor_a' },
    ],
  ])('%s', async (_title, pattern, level, more) => {
    const archive = scratch();
    for (const path of referenceFiles(`satellite/${level}`, pattern))
      copyFileSync(path, join(archive, basename(path).replace('.x.nc', '.nc')));
    const nasa = await serve(archive);
    const flags = job(more);
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect([nasa.served().length, manifestOf(run).simulated]).toEqual([
      nasa.holdings.length,
      false,
    ]);
    expectSameValues(run, await fromFolder(flags, archive));
  });
});
