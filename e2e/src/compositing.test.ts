import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SENSORS } from '@nearblue/sensors';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { attempt, expectEqualToNumpy, openInXarray, readJson, reprocess } from './cli';
import { clearRrs, mapped, swath } from './granules';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const base = (source, period) => ({
  store: scratch(),
  sensor: 'modis-aqua',
  source,
  period,
  resolution: '1deg',
  products: 'reflectance',
});
const CLOUD = 1 << 9;
const TURBID = 1 << 11;

describeWith('python')('simulated granules', () => {
  test('with different numbers of pixels in the same bins get square-root weights; a late one redoes one batch', async () => {
    const source = scratch();
    const uneven = (level) => (i, nm) =>
      i % 17 === 0 && nm === 667 ? NaN : level + 0.1 * Math.sin(i);
    const flagsAt = (i) => [0, CLOUD, TURBID, 0, 0][i % 5];
    const files = [
      await swath(source, '2010-03-02T17:00', {
        size: 60,
        stepDeg: 0.01,
        brightness: uneven(1.3),
        flagsAt,
      }),
      await swath(source, '2010-03-03T17:00', {
        size: 20,
        stepDeg: 0.03,
        brightness: uneven(0.6),
        name: 'deep/er/no name',
      }),
      await swath(source, '2010-04-25T17:00', {
        size: 35,
        stepDeg: 0.017,
        brightness: uneven(0.9),
        flagsAt,
      }),
    ];
    await swath(source, '2010-06-01T17:00');
    const flags = { ...base(source, '2010-MAM'), resolution: '4km', bbox: '-61,19,-58,22' };
    const first = await reprocess(flags);
    expect(first.batches).toEqual({ built: 2, reused: 0 });
    expect(
      expectEqualToNumpy({ path: first.products[0].path, files, rows: 4320 }).overlapping,
    ).toBeGreaterThan(150);

    files.push(
      await swath(source, '2010-04-28T17:00', { size: 9, stepDeg: 0.05, brightness: uneven(0.4) }),
    );
    const planned = await reprocess({ ...flags, 'dry-run': true });
    expect([planned.products[0].status, planned.batches]).toEqual([
      'planned',
      { built: 1, reused: 1 },
    ]);
    const late = await reprocess(flags);
    expect([late.products[0].status, late.batches]).toEqual(['built', { built: 1, reused: 1 }]);
    expectEqualToNumpy({ path: late.products[0].path, files, rows: 4320 });
    const pointer = readJson(join(late.products[0].path, '../../current.json'));
    expect([pointer.key, pointer.previous]).toEqual(
      [late, first].map(({ products }) => readJson(products[0].manifest).key),
    );
  });

  test('across the date line are split between two data days', async () => {
    const source = scratch();
    const files = [await swath(source, '2010-04-01T01:45', { west: 178, size: 14 })];
    const flags = { ...base(source, '2010-03..2010-04'), bbox: '175,15,-175,30' };
    const { products, granules } = await reprocess(flags);
    const [march, april] = products.map(({ path }) =>
      openInXarray(path, ['Rrs_443'], { concat: products.map((product) => product.path) }),
    );
    expect(march.bounds).toEqual([
      ['2010-03-01', '2010-04-01'],
      ['2010-04-01', '2010-05-01'],
    ]);
    expect([march.lon, march.stac.bbox, granules.used]).toEqual([
      [175.5, 184.5],
      [175, 15, -175, 30],
      1,
    ]);
    expect([
      new Set(march.cells.map(({ lon }) => lon > 180)),
      new Set(april.cells.map(({ lon }) => lon > 180)),
    ]).toEqual([new Set([true]), new Set([false])]);
    const both = await reprocess({ ...flags, period: '2010-MAM' });
    expect(both.batches).toEqual({ built: 0, reused: 2 });
    expectEqualToNumpy({ path: both.products[0].path, files, rows: 180 });
  });

  test('that are binned add up with their own weights, on a finer map too', async () => {
    const source = scratch();
    const files = python('write_fixtures.py', { kind: 'binned', folder: source });
    for (const resolution of ['9km', '4km']) {
      const { products } = await reprocess({
        ...base(source, '2001-01'),
        sensor: 'seawifs',
        resolution,
        bbox: '-180,-2,180,2',
      });
      expect(
        expectEqualToNumpy({ path: products[0].path, files, rows: 2160 }).overlapping,
      ).toBeGreaterThan(2000);
    }
    const coarse = await reprocess({ ...base(source, '2001-01'), sensor: 'seawifs' });
    const { cells } = openInXarray(coarse.products[0].path, ['Rrs_443']);
    // Each coarse cell averages dozens of bins that were drawn evenly from 0.002 to 0.008.
    expect(cells.reduce((sum, cell) => sum + cell.Rrs_443, 0) / cells.length).toBeCloseTo(0.005, 4);
  });

  test("with PACE's wavelength axis are read in pieces, swath or map", async () => {
    const source = scratch();
    const [swathFile, mapFile] = python('write_fixtures.py', { kind: 'cubes', folder: source });
    const flags = {
      ...base(source, '2024-05'),
      sensor: 'pace-oci',
      resolution: '0.1deg',
      bbox: '-62,18,-53,31',
    };
    for (const [level, file] of [
      ['l2', swathFile],
      ['l3m', mapFile],
    ]) {
      const [{ path }] = (await reprocess({ ...flags, level })).products;
      const found = expectEqualToNumpy({
        path,
        variable: 'Rrs_442',
        files: [file],
        rows: 1800,
        mapped: level === 'l3m',
      });
      expect(found.cells).toBeGreaterThan(3500);
    }
  });

  test('from a subsetting server land where their coordinates say', async () => {
    const source = scratch();
    python('write_fixtures.py', { kind: 'subset', folder: source });
    const { products } = await reprocess({ ...base(source, '2019-03-05'), variables: 'chlor_a' });
    const cells = openInXarray(products[0].path, ['chlor_a']).cells.map(({ lat, lon, chlor_a }) => [
      lat,
      lon,
      chlor_a,
    ]);
    expect(cells).toEqual([
      [11.5, -178.5, 6],
      [11.5, 179.5, 4],
      [10.5, -179.5, 2],
      [10.5, -178.5, 3],
      [10.5, 179.5, 1],
    ]);
  });

  test('make a climatology, and a range goes on past a season with no data', async () => {
    const source = scratch();
    await mapped(source, '2010-01-05', { brightness: () => 0.5 });
    await mapped(source, '2011-02-05', { brightness: () => 1.5 });
    const run = await attempt({ ...base(source, '2010-JFM..2011-JFM'), climatology: true });
    expect([run.code, run.errors.length, run.products.map(({ period }) => period)]).toEqual([
      2,
      3,
      ['2010-2011-JFM'],
    ]);
    const { cells, bounds } = openInXarray(run.products[0].path, ['Rrs_443', 'nscenes']);
    expect(bounds).toEqual([['2010-01-01', '2011-04-01']]);
    expect(cells[0]).toMatchObject({ Rrs_443: expect.closeTo(clearRrs(443), 5), nscenes: 2 });
  });

  test('retrieved per day give the mean of the daily products', async () => {
    const source = scratch();
    await mapped(source, '2010-01-05');
    await mapped(source, '2010-01-06', { brightness: (_, nm) => (nm < 500 ? 0.3 : 1) });
    const flags = { ...base(source, '2010-01'), products: 'attenuation', iops: true };
    const kd = async (more) => {
      const { cells, attrs } = openInXarray(
        (await reprocess({ ...flags, ...more })).products[0].path,
        ['Kd_380', 'a_380'],
      );
      return [cells[0].Kd_380, attrs.retrieved_per];
    };
    const [[one], [two]] = [await kd({ period: '2010-01-05' }), await kd({ period: '2010-01-06' })];
    expect(await kd({ 'retrieve-per': 'day' })).toEqual([
      expect.closeTo((one + two) / 2, 3),
      'day',
    ]);
  });

  test('of all sensors with swaths share a folder, and each makes its own products', async () => {
    const [source, store] = [scratch(), scratch()];
    const sensors = SENSORS.filter(({ id }) => id !== 'oc-cci');
    for (const { id } of sensors) await swath(source, '2024-05-05T17:00', { sensor: id });
    const runs = await Promise.all(
      sensors.map(({ id }) =>
        reprocess({
          ...base(source, '2024-05'),
          store,
          sensor: id,
          products: 'attenuation',
          threads: 1,
        }),
      ),
    );
    for (const { granules, products } of runs) {
      expect(granules).toMatchObject({ used: 1, skipped: sensors.length - 1 });
      expect(products[0].cells).toBeGreaterThan(9);
    }
  });

  test('are known by their bytes when moved, and a product that has lost a chunk is built again', async () => {
    const [source, moved] = [scratch(), join(scratch(), "é 'folder' #1")];
    const path = await swath(source, '2010-03-02T17:00');
    const flags = base(source, '2010-03');
    const [first] = (await reprocess(flags)).products;
    mkdirSync(moved);
    copyFileSync(path, join(moved, 'renamed.nc'));
    expect((await reprocess({ ...flags, source: moved })).products).toEqual([
      { ...first, status: 'reused' },
    ]);
    rmSync(join(first.path, 'Rrs_443/c/0/0/0'));
    expect((await reprocess(flags)).products).toEqual([first]);
    expectEqualToNumpy({ path: first.path, files: [path], rows: 180 });
  });
});
