import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { loadStations } from '@nearblue/insitu';
import { PROTOCOLS, saveFrame } from '@nearblue/matchup';
import { bandName, findSensor } from '@nearblue/sensors';
import { packRrs, writeSwath } from '@nearblue/simulator';
import { createStore, requireRecord } from '@nearblue/store';
import { describeWith, python, reference, referenceFiles, scratchFolders } from '@nearblue/testing';
import { Client, Connection } from '@temporalio/client';
import { geoRotation } from 'd3-geo';
import { readCsv, readJson, reprocess, start, succeed } from './cli';
import { clearRrs, damageLastChunk, mapped, swath } from './granules';
import { granulesIn, MARCH, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { cluster, serve } = useServers(scratch);
const [LAND, CLOUD] = [1 << 1, 1 << 9];
const MODIS = findSensor('modis-aqua');

function cruise(rows, header = 'station,time,lat,lon') {
  const path = join(scratch(), 'cruise.csv');
  writeFileSync(path, [header, ...rows].join('\n'));
  return path;
}

async function matchup(flags, env) {
  const out = join(scratch(), 'matchups.csv');
  const run = await succeed(
    'matchup',
    { sensor: 'modis-aqua', store: scratch(), out, ...flags },
    env,
  );
  const rows = readCsv(out);
  return {
    ...run,
    rows,
    statuses: Object.fromEntries(rows.map((row) => [row.station, row.matchup_status])),
  };
}

/** The centre of a pixel of the tests' usual swath. */
const at = (line, pixel, south = 20, west = -60) =>
  `${south + 0.3 * (line + 0.37)},${west + 0.3 * (pixel + 0.37)}`;

describeWith('data', 'python')('in the real MODIS granules', () => {
  let stations, insitu;
  const source = reference('satellite/l2');
  beforeAll(() => {
    const paths = referenceFiles('satellite/l2', /A200714[35]/);
    stations = paths.flatMap((path) =>
      python('extract_boxes.py', { path, count: 150 }).map((station) => ({
        ...station,
        granule: basename(path),
      })),
    );
    insitu = cruise(stations.map(({ time, lat, lon }, i) => [i, time, lat, lon].join()));
  });

  // An hour's window leaves each station the granule that it was placed in.
  test.each([
    ['bailey-werdell', {}],
    ['wang', { 'min-score': 'none' }],
  ])("%s gives NumPy's boxes", async (protocol, flags) => {
    const { rows, matched, granules } = await matchup({
      insitu,
      source,
      protocol,
      'max-hours': 0.75,
      ...flags,
    });
    expect([rows.length, granules.used, matched > 150]).toEqual([600, 4, true]);
    stations.forEach(({ [protocol]: box, granule }, i) => {
      const row = rows[i];
      expect([
        i,
        row.sat_granule,
        row.matchup_status,
        ...['sat_line', 'sat_pixel', 'sat_pixels'].map((name) => Number(row[name])),
        Date.parse(row.sat_time) / 1000,
      ]).toEqual([
        i,
        granule,
        box.status,
        box.line,
        box.pixel,
        box.pixels,
        expect.closeTo(box.time, 2),
      ]);
      if (box.cv !== undefined) expect(Number(row.sat_cv)).toBeCloseTo(box.cv, 9);
      for (const [name, expected] of Object.entries(box.values ?? {}))
        expect([row[`sat_${name}`], row[`sat_${name}_sd`]].map(Number)).toEqual(
          expected.map((value) => expect.closeTo(value, 11)),
        );
      if (!box.values) expect([row.sat_Rrs_443, row.matchup_reason !== '']).toEqual(['', true]);
    });
  });
});

describe('simulated swaths', () => {
  test('give every station its box or its reason, in order', async () => {
    const source = scratch();
    const inCorner = (i, top, left) =>
      Math.floor(i / 30) >= top &&
      Math.floor(i / 30) < top + 7 &&
      i % 30 >= left &&
      i % 30 < left + 7;
    await swath(source, '2010-03-03T17:00', {
      size: 30,
      flagsAt: (i) => (inCorner(i, 0, 10) ? CLOUD : inCorner(i, 0, 20) ? LAND : 0),
      brightness: (i) => (inCorner(i, 10, 10) ? 1 + (i % 5) / 3 : 1),
    });
    await swath(source, '2010-03-03T18:40', { size: 8, brightness: () => 1.1 });
    damageLastChunk(await swath(source, '2010-03-05T17:00'));
    const rows = {
      nearer: `2010-03-03 18:00,${at(3, 3)}`,
      matched: `2010-03-03 17:30,${at(25, 25)}`,
      cloud: `2010-03-03 17:00,${at(3, 13)}`,
      land: `2010-03-03 17:00,${at(3, 23)}`,
      patchy: `2010-03-03 17:00,${at(13, 13)}`,
      late: `2010-03-03 20:03,${at(0, 29)}`,
      beside: `2010-03-03 17:00,${at(15, 31)}`,
      alone: `2010-03-04 17:00,${at(3, 3)}`,
      damaged: `2010-03-05 17:00,${at(3, 3)}`,
      undated: `2010-03-03,${at(3, 3)}`,
      nowhere: '2010-03-03 17:00,95,0',
      ragged: '2010-03-03 17:00,20',
    };
    const flags = {
      source,
      store: scratch(),
      insitu: cruise(Object.entries(rows).map((entry) => entry.join())),
    };
    const run = await matchup(flags);
    expect(
      run.rows.map(({ station, matchup_status, matchup_reason }) => [
        station,
        matchup_status,
        matchup_reason,
      ]),
    ).toEqual([
      ['nearer', 'matched', ''],
      ['matched', 'matched', ''],
      ['cloud', 'too_few_valid', '0 of 25 pixels are valid, and 13 must be (CLDICE)'],
      ['land', 'too_few_valid', 'the box is all land'],
      ['patchy', 'high_cv', expect.stringContaining('the limit is 0.15')],
      ['late', 'time_difference', 'the overpass is 3.05 h away, and the limit is 3'],
      ['beside', 'not_covered', 'the granules within 3 h do not cover it'],
      ['alone', 'no_granule', expect.stringContaining('within 3 h')],
      ['damaged', 'granule_failed', expect.stringContaining('does not decompress')],
      ['undated', 'no_time', expect.stringContaining('no time of day')],
      ['nowhere', 'no_position', 'lat "95" is not a latitude'],
      ['ragged', 'bad_row', expect.stringContaining('3 cells for 4 columns')],
    ]);
    expect(run.rows.slice(0, 2).map((row) => Number(row.sat_Rrs_443))).toEqual(
      [1.1, 1].map((gain) => expect.closeTo(gain * clearRrs(443), 5)),
    );
    expect([run.granules, run.rows[0].sat_simulated, run.stderr]).toEqual([
      { found: 3, used: 2, failed: 1 },
      '1',
      expect.stringContaining('20100305T170000'),
    ]);
    const changed = await matchup({
      ...flags,
      protocol: 'wang',
      box: 7,
      'max-hours': 12,
      'allow-flags': 'CLDICE',
      'min-score': 0.1,
      'max-km': 1,
    });
    expect([changed.statuses, changed.protocol]).toMatchObject([
      { cloud: 'matched', patchy: 'matched', late: 'matched', undated: 'matched' },
      { name: 'wang (changed)', box: 7, statistic: 'median' },
    ]);
  });

  test('are found at Earthdata across the date line and over the pole, and only those are downloaded, once', async () => {
    const archive = scratch();
    const wanted = [
      await swath(archive, '2010-03-03T01:30', { west: 178.3 }),
      join(archive, 'AQUA_MODIS.20100305T120000.L2.OC.nc'),
    ];
    const points = Array.from({ length: 1600 }, (_, i) =>
      geoRotation([0, -90]).invert([0.1 * ((i % 40) - 19.5), 0.1 * (Math.floor(i / 40) - 19.5)]),
    );
    await writeSwath(wanted[1], {
      sensor: MODIS,
      startMs: Date.parse('2010-03-05T12:00Z'),
      pixels: 40,
      lon: points.map(([lon]) => lon),
      lat: points.map(([, lat]) => lat),
      flags: new Int32Array(1600),
      bands: Object.fromEntries(
        MODIS.bandsNm.map((nm) => [bandName(nm), new Int16Array(1600).fill(packRrs(clearRrs(nm)))]),
      ),
    });
    await swath(archive, '2010-03-03T01:30', {
      west: 178.3,
      name: 'AQUA_MODIS.20100303T013001.L2.OC.NRT.nc',
    });
    await swath(archive, '2010-03-03T01:40', { west: 178.3, south: 0 });
    await swath(archive, '2010-03-03T09:00', { west: 178.3 });
    await swath(archive, '2010-03-03T01:50', { west: 100 });
    const nasa = await serve(archive);
    const flags = {
      store: scratch(),
      insitu: cruise([
        'west,2010-03-03 02:00,21.5,179.99',
        'east,2010-03-03 02:00,21.5,180.2',
        'south,2010-03-03 02:00,-20,-179',
        'pole,2010-03-05 12:00,90,0',
        'near,2010-03-05 12:00,89.2,-135',
      ]),
    };
    const run = await matchup(flags, nasa.onSharedWorker);
    expect(run.statuses).toEqual({
      west: 'matched',
      east: 'matched',
      south: 'not_covered',
      pole: 'matched',
      near: 'matched',
    });
    expect(run.rows.filter((row) => row.sat_valid === '25' && row.sat_distance < 25)).toHaveLength(
      4,
    );
    expect((await matchup(flags, nasa.onSharedWorker)).rows).toEqual(run.rows);
    expect([nasa.served(), granulesIn(flags.store)]).toEqual([
      wanted.map((path) => basename(path)),
      [],
    ]);
  });

  test('are read over several runs of the workflow, which continues as new', async () => {
    const [source, store] = [scratch(), await createStore(scratch())];
    const days = ['03', '04', '05'];
    for (const day of days) await swath(source, `2010-03-${day}T17:00`);
    const [{ frame }] = await loadStations(
      [cruise(days.map((day) => `${day},2010-03-${day} 17:00,${at(5, 5)}`))],
      {},
    );
    const job = {
      settings: { store: store.localFolder, sensor: 'modis-aqua', source },
      protocol: PROTOCOLS[0],
      stations: await saveFrame(store, frame),
    };
    const worker = start(
      'worker',
      { store: store.localFolder },
      { TEMPORAL_ADDRESS: cluster.address },
    );
    const connection = await Connection.connect({ address: cluster.address });
    try {
      const handle = await new Client({ connection }).workflow.start('matchup', {
        workflowId: 'in-steps',
        taskQueue: 'io',
        args: [job, { groupsPerRun: 1 }],
      });
      expect(await requireRecord(store, (await handle.result()).report)).toMatchObject({
        matched: 3,
      });
      expect((await handle.describe()).runId).not.toBe(handle.firstExecutionRunId);
    } finally {
      worker.child.kill();
      await Promise.all([worker.ended, connection.close()]);
    }
  });
});

test("without swaths, a station takes the map of its own day, by the sun's time", async () => {
  const source = scratch();
  await mapped(source, '2010-03-03');
  await mapped(source, '2010-03-04', { brightness: () => 2 });
  const run = await matchup({
    source,
    box: 3,
    insitu: cruise([
      'evening,2010-03-04 03:00,0.4,-147.5',
      'dated,2010-03-04,0.4,-147.5',
      'away,2010-03-04,30,0',
    ]),
  });
  expect(
    run.rows.map((row) => row.sat_Rrs_443 && Math.round(row.sat_Rrs_443 / clearRrs(443))),
  ).toEqual([1, 2, '']);
  expect(run.stderr).toContain('no Level-2 granule');
  expect(run.rows.map((row) => row.sat_days)).toEqual(['1', '1', expect.any(String)]);
});

test.each(['csv', 'sb'])(
  'a monthly map has no time limit, and a .%s table and its validation say so',
  async (kind) => {
    const [source, store, out] = [scratch(), scratch(), join(scratch(), `matchups.${kind}`)];
    await mapped(source, '2010-03-01', { last: '2010-03-31' });
    const insitu = cruise(['a,2010-03-04 21:00,0.4,-147.5,0.01'], 'station,time,lat,lon,Rrs443');
    const flags = { sensor: 'modis-aqua', source, store, out, insitu };
    const { protocol } = await succeed('matchup', flags);
    expect(protocol).toMatchObject({ name: 'bailey-werdell (map: no time limit)', mapped: true });
    const text = readFileSync(out, 'utf8');
    expect(text).toMatch(/matched,.*bailey-werdell.\(map:.no.time.limit\),.*,31,/);
    expect(text).not.toContain('within 3 h');

    writeFileSync(out, text.replace(/.\(map:.no.time.limit\)/g, ''));
    const run = await succeed('validate', { files: [out], store, products: 'reflectance' });
    expect(run.mapMatchups).toBe(1);
    for (const said of [run.stderr, readFileSync(run.html, 'utf8')])
      expect(said).toContain('No time limit applied to 1 station');
  },
);

test.each([
  [{ box: 4 }, 'give an odd number'],
  [{ protocol: 'wong' }, 'Did you mean wang?'],
  [{ out: 'matchups.xlsx' }, 'end the name with .csv'],
  [
    { insitu: () => cruise(['a,0.004'], 'station,Rrs443') },
    'no row has a date or a latitude or a longitude',
  ],
  [{ insitu: () => cruise(['a,03/04/2010 12:00,1,2']) }, '--date-order'],
  [{}, 'holds no modis-aqua Level-2 or mapped granule'],
])(
  'matchup refuses %j',
  async ({ insitu = () => cruise(['a,2010-03-03 12:00,1,2']), ...flags }, cause) => {
    const out = join(scratch(), 'out.csv');
    const run = await start('matchup', {
      sensor: 'modis-aqua',
      source: scratch(),
      store: scratch(),
      out,
      insitu: insitu(),
      ...flags,
    }).ended;
    expect([run.code, run.stderr, existsSync(out)]).toEqual([
      2,
      expect.stringContaining(cause),
      false,
    ]);
  },
);

test('reprocess --insitu stores a report with each product, and new stations rebuild only that', async () => {
  const source = scratch();
  await swath(source, '2010-03-03T17:00');
  const measured = (gain) =>
    cruise(
      [
        [2, '03-03'],
        [4, '03-03'],
        [6, '03-03'],
        [6, '04-03'],
      ].map(
        ([pixel, day]) =>
          `${pixel},2010-${day} 17:00,${at(5, pixel)},${[380, ...MODIS.bandsNm].map((nm) => clearRrs(nm) / gain).join()}`,
      ),
      `station,time,lat,lon,${[380, ...MODIS.bandsNm].map(bandName).join()}`,
    );
  const flags = { ...MARCH, products: 'reflectance,uv-reflectance', source, store: scratch() };
  const first = await reprocess({ ...flags, insitu: measured(1.25) });
  const [visible, uv] = first.products.map(({ validation }) => readJson(validation.json));
  expect(visible).toMatchObject({
    simulated: true,
    matchups: { matched: 3, outside_period: 1 },
    protocol: { name: 'bailey-werdell' },
  });
  expect(visible.statistics.find(({ variable }) => variable === 'Rrs_443')).toMatchObject({
    n: 3,
    mard: expect.closeTo(0.25, 3),
  });
  expect(uv.statistics).toMatchObject([{ variable: 'Rrs_380', from: 'satellite', n: 3 }]);

  const second = await reprocess({ ...flags, insitu: measured(2) });
  const { status, validation, manifest } = second.products[0];
  const { key, previous } = readJson(join(dirname(manifest), 'validation/current.json'));
  expect([status, key, previous]).toEqual([
    'reused',
    basename(dirname(validation.html)),
    basename(dirname(first.products[0].validation.html)),
  ]);
  expect(readFileSync(validation.html, 'utf8')).toContain('SIMULATED');
  const again = await succeed('validate', {
    files: [validation.matchups],
    products: 'reflectance',
    store: flags.store,
  });
  expect(again.statistics).toEqual(readJson(validation.json).statistics);
});
