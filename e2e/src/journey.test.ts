// The shortest way through the whole product: granules, a real Temporal server, Zarr and xarray.
import { join } from 'node:path';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { expectEqualToNumpy, openInXarray, reprocess, snapshot, succeed } from './cli';
import { swath } from './granules';

const scratch = scratchFolders();
const VARIABLE_OF = {
  reflectance: 'Rrs_443',
  'uv-reflectance': 'Rrs_380',
  attenuation: 'Kd_380',
  cdom: 'ag_443',
  albedo: 'albedo_vis',
};

describeWith('python')('a month of simulated granules', () => {
  let files, job, first;
  beforeAll(async () => {
    const source = scratch();
    files = [
      await swath(source, '2010-03-02T17:00', { brightness: (i) => 1.2 + 0.1 * Math.sin(i) }),
      await swath(source, '2010-03-25T17:00', { size: 9, brightness: () => 0.8 }),
    ];
    job = {
      store: scratch(),
      source,
      sensor: 'modis-aqua',
      period: '2010-03',
      resolution: '1deg',
      products: Object.keys(VARIABLE_OF).join(),
    };
    first = await reprocess(job);
  });

  test("has NumPy's composite, and xarray finds each product in all of its cells", () => {
    const { cells } = expectEqualToNumpy({ path: first.products[0].path, files, rows: 180 });
    const found = Object.values(VARIABLE_OF).map(
      (variable, i) => openInXarray(first.products[i].path, [variable]).cells.length,
    );
    expect(found).toEqual(Array(5).fill(cells));
  });

  test('is reused by a second run, which changes no product', async () => {
    const before = snapshot(join(job.store, 'products'));
    const { products } = await reprocess(job);
    expect(products).toEqual(first.products.map((made) => ({ ...made, status: 'reused' })));
    expect(snapshot(join(job.store, 'products'))).toEqual(before);
  });

  test('is the same in xarray when exported', async () => {
    const out = join(scratch(), 'kd.nc');
    const run = await succeed('export', { files: [first.products[2].path], out });
    expect(python('compare_export.py', { runs: [run] })).toMatchObject([
      { sizes: { time: 1, lat: 180, lon: 360 } },
    ]);
  });
});
