import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dayOf } from '@nearblue/core/periods';
import { orbitsFolder, orbitsOn, standardFolder } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { startPool } from '@nearblue/worker';
import { openInXarray, readJson, snapshot, start, succeed } from './cli';
import { nearblue } from './operator';
import { expectPinnedJson } from './pins';
import { granulesIn, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { serve } = useServers(scratch);
const [FITTED, HELD] = [dayOf(2020, 9, 15), dayOf(2020, 10, 15)];

async function refusal(command, flags) {
  const { code, stderr } = await start(command, flags).ended;
  expect(code).toBe(2);
  return stderr;
}

test.each([
  [
    'reprocess',
    { sensor: 'modis-aqua', products: 'toa-colour' },
    'Give --sensor tropomi, omi, pace-oci',
  ],
  ['reprocess', { sensor: 'omi', products: 'cdom' }, 'omi gives only toa-colour'],
  ['reprocess', { sensor: 'tropomi' }, 'No toa-colour model is in use for tropomi'],
  ['train', { files: ['toa-colour'], sensor: 'omi' }, 'has no day left to train on'],
  [
    'train',
    { files: ['toa-colour'], sensor: 'omi', 'hold-out': '2020-10-15' },
    'holds no omi radiance file',
  ],
])('%s with %j says what is wrong', async (command, flags, words) => {
  expect(
    await refusal(command, { period: '2020-10', source: scratch(), store: scratch(), ...flags }),
  ).toContain(words);
});

describeWith('python')('simulated orbits of OMI and PACE', () => {
  const made = {};
  beforeAll(async () => {
    const world = await createStore(scratch());
    const pool = startPool();
    const simulating = [FITTED, HELD].flatMap((day) => [
      pool.run('simulateStandard', world.localFolder, { first: day, last: day }),
      // Over the Pacific, on both sides of the date line.
      ...[0, 1, -3, -2, -1].flatMap((i) =>
        ['omi', 'pace-oci'].map((sensor) =>
          pool.run('simulateOrbit', world.localFolder, { sensor, orbit: orbitsOn(day).at(i) }),
        ),
      ),
    ]);
    await Promise.all(simulating).finally(pool.close);
    Object.assign(made, {
      store: scratch(),
      source: world.locate(standardFolder),
      omi: world.locate(orbitsFolder('omi')),
      pace: world.locate(orbitsFolder('pace-oci')),
    });
    made.first = await train({ epochs: 30 });
  });
  const flagsFor = (more) => ({
    sensor: 'omi',
    resolution: '1deg',
    store: made.store,
    source: made.source,
    radiances: made.omi,
    ...more,
  });
  const train = (more, where) =>
    succeed(
      'train',
      flagsFor({
        files: ['toa-colour'],
        period: '2020-09..2020-10',
        days: 15,
        'batch-size': 32,
        ...more,
      }),
      where,
    );
  const models = (...files) => start('models', { files, store: made.store }).ended;
  const map = (more) => succeed('reprocess', flagsFor({ period: '2020-10-15', ...more }));

  test('a model holds out the last month, and is promoted unless it is worse', async () => {
    expectPinnedJson('train, of toa-colour', made.first);
    const { id, card, path } = made.first;
    expect(card).toMatchObject({
      formatVersion: 4,
      training: { components: 30, hiddenWidths: [32, 32, 32, 32] },
      radiances: { simulated: true, heldOut: '2020-10', fittedDays: ['2020-09-15'] },
    });
    expect(card.radiances.scores.daily.network.r2[1]).toBeGreaterThan(0.7);
    expect(readJson(join(path, 'components.json')).components.vectors[29]).toHaveLength(74);
    expect(await models('promote', id)).toMatchObject({ promoted: true, previous: 'none' });
    const poor = (made.poor = await train({ epochs: 1, 'learning-rate': 1e-5 }));
    expect(await models('promote', poor.id)).toMatchObject({ code: 1, gate: { passed: false } });
    expect(await models('rollback')).toMatchObject({ id: 'none', previous: id });
    expect(await models('promote', id)).toMatchObject({ promoted: true });
  });

  test('a box across the date line has the values of the whole globe, with cloud from the radiances', async () => {
    const [whole, box] = [await map({}), await map({ bbox: '170,-30,-170,30' })].map(
      ({ products }) => products[0],
    );
    const inside = ({ lat, lon }) => Math.abs(lat) < 28 && Math.abs(((lon + 360) % 360) - 180) < 8;
    const [all, some] = [whole, box].map(({ path }) =>
      Object.fromEntries(
        openInXarray(path, ['chlor_a'])
          .cells.filter(inside)
          .map(({ lat, lon, chlor_a }) => [`${lat} ${(lon + 360) % 360}`, chlor_a]),
      ),
    );
    expect(Object.keys(some).filter((place) => /(179|180)\.5$/.test(place)).length).toBeGreaterThan(
      30,
    );
    expect(some).toEqual(all);
    expect(readJson(whole.report.json)).toMatchObject({
      fromCompanions: [],
      fittedDays: [],
      pixels: { 'thick cloud': expect.any(Number) },
    });
    const run = await map({ period: '2020-09-15' });
    expectPinnedJson('reprocess, of toa-colour', run);
    const [fitted] = run.products;
    expect(readJson(fitted.report.json)).toMatchObject({ fittedDays: ['2020-09-15'], errors: [] });
  });

  test('a new model makes its maps stale, and a rerun after gc reads no orbit and sums nothing', async () => {
    const store = scratch();
    cpSync(made.store, store, { recursive: true });
    const operate = (words, more = {}) => nearblue(words, { store, ...more });
    const causes = async () =>
      (await operate('status', { refresh: true })).products.map((one) => [
        ...one.causes,
        ...one.notes,
      ]);
    expect(await causes()).toEqual([[], [], []]);
    // On the store's own server, since other suites' open runs would make it spare recent files.
    await operate('gc', { force: true });
    const kept = () =>
      ['spectra', 'sums'].flatMap((folder) =>
        snapshot(join(store, folder)).filter((line) => !line.includes('/days/')),
      );
    const before = kept();
    const { products } = await operate(`models promote ${made.poor.id}`, {
      force: true,
      rerun: true,
    });
    expect(products.map(({ status }) => status)).toEqual(['built', 'built', 'built']);
    expect([await causes(), kept()]).toEqual([[[], [], []], before]);
  });

  test('a damaged orbit is named and left out, up to --max-failed', async () => {
    const radiances = scratch();
    cpSync(made.omi, radiances, { recursive: true });
    const name = readdirSync(radiances).findLast((one) => one.includes('OML1BRVG_2020m1015'));
    writeFileSync(join(radiances, name), readFileSync(join(radiances, name)).subarray(0, 9000));
    const { granules, stderr } = await map({ radiances, 'max-failed': '50%' });
    expect(granules.failed).toBe(1);
    expect(stderr).toContain(`failed: ${join(radiances, name)}`);
    expect(
      await refusal('reprocess', flagsFor({ period: '2020-10-15', radiances, 'max-failed': '0%' })),
    ).toContain(name);
  });

  test('a simulated model is refused for a real granule, and a strange layout is named', async () => {
    const orbit = (more) => {
      const folder = scratch();
      python('write_orbits.py', { folder, sensor: 'omi', lines: 6, pixels: 5, ...more });
      return flagsFor({ period: '2020-10-15', radiances: folder });
    };
    expect(await refusal('reprocess', orbit({ real: true }))).toMatch(
      /was trained on simulated radiances, and .*OML1BRUG.* is a real granule/,
    );
    expect(await refusal('reprocess', orbit({ without: 'GEODATA/longitude_bounds' }))).toMatch(
      /OML1BRVG.*no variable BAND3_RADIANCE\/STANDARD_MODE\/GEODATA\/longitude_bounds/,
    );
    expect(
      readdirSync(join(made.store, 'products/toa-colour/omi')).every((grid) =>
        grid.endsWith('_simulated'),
      ),
    ).toBe(true);

    const copy = join(scratch(), 'model');
    cpSync(made.first.path, copy, { recursive: true });
    const { card } = made.first;
    writeFileSync(
      join(copy, 'card.json'),
      JSON.stringify({ ...card, radiances: { ...card.radiances, simulated: false } }),
    );
    expect(await models('import', copy)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('do not give the id'),
    });
  });

  test('a day downloads its irradiance once, and nothing fitted comes from a held-out day', async () => {
    const nasa = await serve([made.omi, made.source]);
    const store = scratch();
    const flags = { store, source: 'earthdata', radiances: 'earthdata', epochs: 1 };
    await train(
      { ...flags, days: 'all', period: '2020-09-15', 'hold-out': '2020-09-19,2020-10-15' },
      nasa.onSharedWorker,
    );
    const suns = nasa.served().filter((name) => name.includes('OML1BIRR'));
    expect(suns.filter((name) => name.includes('2020m1015'))).toHaveLength(1);
    expect(granulesIn(store)).toEqual([]);
    // The fitted day's 8 days run from 13 to 20 September, and the scored day's from 15 to 22 October.
    const asked = nasa
      .heardBy('cmr')
      .map(({ url }) => decodeURIComponent(url))
      .filter((url) => url.includes('MODISA_L3m'));
    expect(asked.some((url) => url.includes('2020-10-22T'))).toBe(true);
    expect(asked.some((url) => url.includes('2020-09-20T'))).toBe(false);
  });

  test("PACE's granules are downloaded once, and a dry run counts them", async () => {
    const nasa = await serve([made.pace, made.source]);
    const [where, flags] = [
      nasa.onSharedWorker,
      { sensor: 'pace-oci', source: 'earthdata', radiances: 'earthdata' },
    ];
    const { id, card, granules } = await train({ ...flags, epochs: 30 }, where);
    expect(card.radiances.scores.daily.network.r2[1]).toBeGreaterThan(0.7);
    expect(granules).toMatchObject({ used: 10, failed: 0 });
    await models('promote', id);
    const job = flagsFor({ ...flags, products: 'toa-colour', period: '2020-10-15' });
    const { products } = await succeed('reprocess', job, where);
    expect(products[0].report.coverage.merged).toBeGreaterThan(
      products[0].report.coverage.standard,
    );
    const dry = await succeed(
      'reprocess',
      { ...job, bbox: '100,-50,-100,50', 'dry-run': true },
      where,
    );
    expect(dry).toMatchObject({ products: [{ status: 'planned' }], downloads: { granules: 5 } });
    expect(nasa.served().filter((name) => name.includes('L1B'))).toEqual(
      readdirSync(made.pace).sort(),
    );
    expect(granulesIn(made.store)).toEqual([]);
  });
});
