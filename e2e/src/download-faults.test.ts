import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { attempt, expectEqualToNumpy, reprocess } from './cli';
import { damageLastChunk, swath } from './granules';
import { granulesIn, MARCH, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { serve } = useServers(scratch);
const LAST = '20100316';

/** Six swaths in two batches. Planning opens the fourth as its sample. */
async function setUp(options = {}) {
  const archive = scratch();
  const files = [];
  for (const day of ['03', '04', '05', '14', '15', '16'])
    files.push(
      await swath(archive, `2010-03-${day}T17:00`, {
        size: 60,
        stepDeg: 0.05,
        brightness: (i) => Number(day) / 10 + Math.sin(i) / 9,
      }),
    );
  await options.spoil?.(files.at(-1));
  return {
    files,
    nasa: await serve(archive, options),
    flags: {
      store: scratch(),
      ...MARCH,
      level: 'l2',
    },
    expectCorrect: ({ products }, used = files) =>
      expectEqualToNumpy({ path: products[0].path, files: used, rows: 180 }),
  };
}

const asksFor = (nasa, name, host = 'data') =>
  nasa.heardBy(host).filter(({ url }) => url.includes(name));
const jwt = (exp) => `e30.${Buffer.from(JSON.stringify({ exp })).toString('base64url')}.c2ln`;

describeWith('python')('a fault that passes ends in the right result', () => {
  test('429: every download waits for Retry-After', async () => {
    const { nasa, flags, expectCorrect } = await setUp();
    nasa.fail('429', { of: '20100303', times: 1, retryAfter: '3' });
    nasa.fail('cmr-429', { times: 1, retryAfter: '2' });
    const run = await reprocess(flags, { ...nasa.withToken, NEARBLUE_EARTHDATA_CONNECTIONS: '1' });
    const waitAfter = (host, request) =>
      nasa.heardBy(host)[nasa.heardBy(host).indexOf(request) + 1].at - request.at;
    expect(waitAfter('data', asksFor(nasa, '20100303')[0])).toBeGreaterThanOrEqual(3000);
    expect(waitAfter('cmr', nasa.heardBy('cmr')[0])).toBeGreaterThanOrEqual(2000);
    expect(run.stderr).toMatch(/status 429, too many requests; trying again in 3 s/);
    expectCorrect(run);
  });

  test('503 from CMR and from the data host, and a maintenance page', async () => {
    const { nasa, flags, expectCorrect } = await setUp();
    for (const fault of ['cmr-503', '503', 'maintenance']) nasa.fail(fault, { times: 1 });
    const run = await reprocess(flags, nasa.withToken);
    expect(run.stderr).toMatch(
      /list of MODISA_L2_OC.*status 503[^]*\.nc from.*status 503[^]*a web page/,
    );
    expectCorrect(run);
  });

  test('a cut connection and a stalled body are resumed by range, for as long as they make progress', async () => {
    const { nasa, flags, expectCorrect } = await setUp({ checksums: true });
    nasa.fail('cut', { of: LAST, times: 3 });
    nasa.fail('stall', { of: '20100303', times: 1 });
    const run = await reprocess(flags, {
      ...nasa.withToken,
      NEARBLUE_EARTHDATA_STALL_SECONDS: '2',
      NEARBLUE_EARTHDATA_ATTEMPTS: '2',
    });
    const resumed = (name) =>
      asksFor(nasa, name, 'bucket').map(({ headers }) => Boolean(headers.range));
    expect([resumed(LAST), resumed('20100303')]).toEqual([
      [false, true, true, true],
      [false, true],
    ]);
    expect(run.stderr).toMatch(/stalled, with no data for 2 s/);
    expectCorrect(run);
  });

  test('a wrong checksum, and a server that ignores ranges', async () => {
    const { nasa, flags, expectCorrect } = await setUp({ checksums: true });
    nasa.fail('corrupt', { of: LAST, times: 1 });
    nasa.fail('cut', { of: '20100303', times: 1 });
    nasa.fail('no-ranges');
    const run = await reprocess(flags, nasa.onSharedWorker);
    expect([run.granules.used, nasa.served().length]).toEqual([6, 8]);
    expectCorrect(run);
  });

  test('a partial result from CMR, under either header or none', async () => {
    const { nasa, flags, expectCorrect } = await setUp();
    for (const fault of ['cmr-time-out', 'cmr-timed-out', 'cmr-short'])
      nasa.fail(fault, { times: 1 });
    expectCorrect(await reprocess(flags, nasa.onSharedWorker));
    expect(asksFor(nasa, 'MODISA_L2_OC&', 'cmr')).toHaveLength(4);
  });

  test('a granule listed twice, once with a wrong size, counts once', async () => {
    const { nasa, flags, expectCorrect } = await setUp();
    nasa.fail('listed-twice', { of: LAST });
    const run = await reprocess(flags, nasa.withToken);
    expect([run.granules, nasa.served().length]).toEqual([
      { found: 6, used: 6, failed: 0, skipped: 0 },
      6,
    ]);
    expect(run.stderr).toMatch(/CMR lists 1 granule twice/);
    expectCorrect(run);
  });
});

describeWith('python')(
  'a granule that cannot be had is left out and named, and the next run asks for it alone',
  () => {
    test.each([
      [
        'a wrong checksum in CMR',
        'corrupt',
        { checksums: true },
        'onSharedWorker',
        /wrong checksum, in two downloads: its MD5.*Run again/,
        2,
      ],
      [
        'a wrong checksum at OBPG',
        'corrupt',
        {},
        'withAppKey',
        /wrong checksum, in two downloads: its SHA1/,
        2,
      ],
      [
        '503 for that file alone',
        '503',
        {},
        'onSharedWorker',
        /not served \(status 503, unavailable\), though other files are/,
        2,
      ],
      ['404', '404', {}, 'onSharedWorker', /status 404, not found\. Run again later/, 1],
    ])('%s', async (_title, fault, options, login, cause, tries) => {
      const { nasa, flags, files, expectCorrect } = await setUp(options);
      nasa.fail(fault, { of: LAST });
      nasa[login].NEARBLUE_EARTHDATA_ATTEMPTS = '2';
      const run = await reprocess(flags, nasa[login]);
      expect(run.stderr).toMatch(new RegExp(`failed: ${basename(files[5])}: .*${cause.source}`));
      expect([
        ...asksFor(nasa, LAST),
        ...asksFor(nasa, `getfile/${basename(files[5])}`, 'obpg'),
      ]).toHaveLength(tries);
      expectCorrect(run, files.slice(0, 5));

      nasa.heard.length = 0;
      expect((await reprocess(flags, nasa[login])).products[0].status).toBe('reused');
      // After a 503 it also takes the first bytes of one other, to see whether the host is up.
      expect(nasa.served().filter((name) => !name.includes(LAST))).toHaveLength(
        fault === '503' ? 1 : 0,
      );
      nasa.mend();
      expectCorrect(await reprocess(flags, nasa[login]));
      expect(granulesIn(flags.store)).toEqual([]);
    });

    test('one in every batch of a season does not pile up unfinished batches', async () => {
      const archive = scratch();
      const files = [];
      for (const day of ['03', '04', '05'].flatMap((month) =>
        ['05', '15', '25'].map((date) => `2010-${month}-${date}`),
      )) {
        files.push(await swath(archive, `${day}T17:00`));
        await swath(archive, `${day}T18:00`);
      }
      const nasa = await serve(archive);
      nasa.fail('404', { of: 'T18' });
      const flags = { ...MARCH, store: scratch(), period: '2010-MAM', 'max-failed': '50%' };
      const scenes = join(flags.store, 'scenes');
      let most = 0;
      const watching = setInterval(
        () => (most = Math.max(most, existsSync(scenes) ? readdirSync(scenes).length : 0)),
        20,
      );
      const run = await reprocess(flags, nasa.onSharedWorker).finally(() =>
        clearInterval(watching),
      );
      expect([run.granules.failed, nasa.served().length]).toEqual([9, 9]);
      expect(most).toBeGreaterThan(0);
      expect(most).toBeLessThanOrEqual(4);
      expectEqualToNumpy({ path: run.products[0].path, files, rows: 180 });
    });

    test('damage inside, which no checksum shows', async () => {
      const { nasa, flags, files, expectCorrect } = await setUp({ spoil: damageLastChunk });
      const run = await reprocess(flags, nasa.onSharedWorker);
      expect(run.stderr).toMatch(/failed: \S+20100316\S+: damaged/);
      expect([asksFor(nasa, LAST).length, granulesIn(flags.store)]).toEqual([2, []]);
      expectCorrect(run, files.slice(0, 5));
    });
  },
);

describe('a refusal ends the run at once, with its cause and the next step', () => {
  test.each([
    [
      'a login page with status 200',
      'login-page',
      'withToken',
      {},
      /token in EARTHDATA_TOKEN .*a login page came in place of the file, with status 200.*Make a new one/,
      1,
    ],
    [
      'a wrong password',
      undefined,
      'withPassword',
      { EARTHDATA_PASSWORD: 'mistyped' },
      /refused the user name or password in EARTHDATA_USERNAME.*status 401.*Correct it/,
      2,
    ],
    [
      'a token that the server calls expired',
      'expired-token',
      'withToken',
      {},
      /has expired or is not valid \(status 401\)\. Make a new one at http/,
      1,
    ],
    [
      'a token that says it has expired',
      undefined,
      'withToken',
      { EARTHDATA_TOKEN: jwt(1.7e9) },
      /it ended on 2023-11-14.*Make a new one/,
      0,
    ],
    [
      'an unsigned licence',
      'licence',
      'withToken',
      {},
      /not accepted the licence.*Accept it at http:\S+\/approve_app\?client_id=stand-in/,
      1,
    ],
    [
      'no login',
      undefined,
      'anonymous',
      {},
      /need an Earthdata login, and none is set.*Set EARTHDATA_TOKEN/,
      1,
    ],
  ])('%s', async (_title, fault, login, env, message, requests) => {
    const { nasa, flags } = await setUp();
    nasa.fail(fault);
    const { code, errors } = await attempt(flags, { ...nasa[login], ...env });
    expect([code, errors]).toEqual([2, [expect.stringMatching(message)]]);
    expect(nasa.heard.filter(({ host }) => host !== 'cmr')).toHaveLength(requests);
    expect([existsSync(join(flags.store, 'products')), granulesIn(flags.store)]).toEqual([
      false,
      [],
    ]);
  });

  test('a wrong password is offered once, however many downloads and periods are waiting', async () => {
    const { nasa, flags } = await setUp();
    await reprocess({ ...flags, period: '2010-03-03' }, nasa.onSharedWorker);
    const { code } = await attempt(
      { ...flags, period: '2010-02..2010-03', variables: 'Rrs_443' },
      { ...nasa.withPassword, EARTHDATA_PASSWORD: 'mistyped' },
    );
    expect([code, nasa.heardBy('login').length]).toEqual([2, 1]);
  });

  test.each([
    // The third request is for another file, to tell an outage from one bad granule.
    [
      '503',
      {},
      'data',
      3,
      /did not deliver \S+\.nc in 2 tries \(status 503, unavailable\)\. Run the same command later/,
    ],
    [
      'cmr-time-out',
      {},
      'cmr',
      2,
      /list of MODISA_L2_OC in 2 tries \(a partial result.*Run the same command later/,
    ],
    [
      '429',
      { retryAfter: '7200' },
      'data',
      1,
      /has asked for no requests until 2\d{3}-.*Run the same command after that/,
    ],
  ])('%s that lasts is given up', async (fault, occasion, host, requests, message) => {
    const { nasa, flags } = await setUp();
    nasa.fail(fault, occasion);
    const { code, errors } = await attempt(flags, {
      ...nasa.onSharedWorker,
      NEARBLUE_EARTHDATA_ATTEMPTS: '2',
    });
    expect([code, errors, nasa.heardBy(host).length]).toEqual([
      1,
      [expect.stringMatching(message)],
      requests,
    ]);
  });
});

test('zero hits end the run, and name the version in the settings file that emptied the search', async () => {
  const { nasa, flags } = await setUp();
  const config = join(scratch(), 'settings.yaml');
  writeFileSync(config, 'earthdata: { collections: { modis-aqua.l2: MODISA_L2_OC@2018 } }');
  const { code, errors } = await attempt({ ...flags, config }, nasa.onSharedWorker);
  const message =
    /the version filter emptied the search: .* no version 2018, and its latest granule is of 2022\.0/;
  expect([code, errors]).toEqual([2, [expect.stringMatching(message)]]);
});
