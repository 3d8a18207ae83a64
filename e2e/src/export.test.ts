import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { exportProducts, openProduct } from '@nearblue/analysis';
import { formatOf } from '@nearblue/zarr/exports';
import { storeAt } from '@nearblue/store';
import { BUCKET, describeWith, python, ROOT, scratchFolders, startS3 } from '@nearblue/testing';
import { ObjectStore, openArray } from 'zarr';
import * as zarrita from 'zarrita';
import { ENV, readJson, snapshot, succeed } from './cli';
import { swath } from './granules';
import { storeProduct, TILING } from './stored-product';

const scratch = scratchFolders();
const { height, width } = TILING.grid;

/** What the command does, without a process for each case. */
async function exported(path, out, { format, ...more } = {}) {
  const request = { out, format: formatOf(out, format), force: false, variables: [], ...more };
  const product = await openProduct(path);
  const variables = await exportProducts([product], request);
  return { out, format: request.format.name, variables, source: product.identity };
}

const refused = (path, out, message, more = {}) =>
  expect(exported(path, out, more)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });

/** Runs the command under a limit on a file's size, which stands in for a full disk. */
function withLittleSpace(blocks, args) {
  const ignoring = '--import=data:text/javascript,process.on("SIGXFSZ",()=>{})';
  const command = [process.execPath, ignoring, join(ROOT, 'dist/cli.js'), 'export', ...args];
  return spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command], {
    env: ENV,
    encoding: 'utf8',
  });
}

describeWith('python')('export', () => {
  let store, attenuation;
  beforeAll(async () => {
    store = scratch();
    attenuation = await storeProduct(store);
  });

  test('is identical to the product in xarray, with the zeros of counts and flags', async () => {
    const folder = join(scratch(), 'new folder');
    const files = [dirname(dirname(attenuation))];
    const runs = [
      await succeed('export', { files, out: join(folder, 'kd.nc') }),
      await exported(attenuation, join(folder, 'kd.zarr')),
    ];
    expect(runs[0]).toMatchObject({
      format: 'netcdf',
      source: { path: attenuation, simulated: true },
    });
    for (const { sizes, cells, zeros } of python('compare_export.py', { runs })) {
      expect(sizes).toEqual({ time: 1, lat: height, lon: width, nv: 2 });
      expect([cells, zeros > 0 && zeros < cells]).toEqual([height * width, true]);
    }
  });

  test('takes chosen variables from S3, and zarr.js reads them as zarrita reads the product', async () => {
    const s3 = await startS3();
    const [disk, out] = [await storeAt(dirname(attenuation)), join(scratch(), 'chosen')];
    try {
      Object.assign(process.env, s3.env);
      const bucket = await storeAt(`s3://${BUCKET}/copy`);
      for (const key of await disk.list('data.zarr')) await bucket.put(key, await disk.get(key));
      const flags = { out, format: 'zarr2', variables: 'kd_380,nobs' };
      const run = await succeed('export', { files: [`s3://${BUCKET}/copy`], ...flags }, s3.env);
      expect(run.variables).toEqual(['Kd_380', 'nobs']);
    } finally {
      await s3.stop();
    }
    expect(readJson(join(out, 'Kd_380/.zattrs')).ancillary_variables).toBe('nobs');
    expect(fs.existsSync(join(out, 'flags'))).toBe(false);

    const files = new ObjectStore();
    for (const key of fs.readdirSync(out, { recursive: true }))
      if (fs.statSync(join(out, key)).isFile())
        files.setItem(key, Uint8Array.from(fs.readFileSync(join(out, key))).buffer);
    const root = zarrita.root({ get: (path) => disk.get(`data.zarr${path}`) });
    const bytes = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    for (const path of ['Kd_380', 'nobs', 'lat']) {
      const found = await (await openArray({ store: files, path, mode: 'r' })).getRaw(null);
      const stored = await zarrita.get(await zarrita.open.v3(root.resolve(path)));
      expect([found.shape, bytes(found).equals(bytes(stored))]).toEqual([stored.shape, true]);
    }
  });

  test.each([
    ['kd.zarr', 'netcdf', 1],
    ['kd.nc', 'zarr2', 80],
  ])(
    'replaces %s only with --force, and keeps it when writing fails',
    async (name, other, blocks) => {
      const folder = scratch();
      const out = join(folder, name);
      await exported(attenuation, out, { variables: ['flags'] });
      const before = snapshot(folder);
      await refused(attenuation, out, /exists. Add --force/);
      await refused(attenuation, out, /not even --force/, { format: other, force: true });
      const signal = AbortSignal.abort(new Error('Cancelled'));
      await expect(exported(attenuation, out, { force: true, signal })).rejects.toThrow(
        'Cancelled',
      );
      expect(withLittleSpace(blocks, [attenuation, '--out', out, '--force'])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`Cannot write ${out}`),
      });
      expect(snapshot(folder)).toEqual(before);

      await exported(attenuation, out, { force: true });
      expect(snapshot(folder)).not.toEqual(before);
      expect(fs.readdirSync(folder)).toEqual([name]);
    },
  );

  test('never replaces what it did not write, and writes nothing among products', async () => {
    const folder = scratch();
    const at = (name) => join(folder, name);
    await exported(attenuation, at('noted.zarr'), { variables: ['flags'] });
    fs.writeFileSync(at('noted.zarr/notes.txt'), 'mine');
    await swath(folder, '2010-03-02T15:00', { name: 'granule.nc' });
    fs.cpSync(attenuation, at('copy.zarr'), { recursive: true });
    fs.symlinkSync(join(store, 'products'), at('link'));
    const before = [snapshot(folder), snapshot(join(store, 'products'))];
    const force = { force: true };
    await Promise.all([
      refused(attenuation, at('noted.zarr'), /not even --force/, force),
      refused(attenuation, at('granule.nc'), /not even --force/, force),
      refused(at('copy.zarr'), at('copy.zarr'), /the product itself/, force),
      refused(attenuation, at('link/new/kd.nc'), /among a store's products/, force),
    ]);
    expect([snapshot(folder), snapshot(join(store, 'products'))]).toEqual(before);
  });

  test('names bad arguments, a damaged chunk and a lost one, and leaves nothing', async () => {
    const [folder, copy] = [scratch(), scratch()];
    const out = join(folder, 'kd.nc');
    fs.cpSync(dirname(attenuation), copy, { recursive: true });
    const chunk = join(copy, 'data.zarr/Kd_380/c/0/1/1');
    fs.truncateSync(chunk, 20);
    await Promise.all([
      refused(folder, out, /is not a nearblue product/),
      refused(attenuation, join(folder, 'kd.png'), /kd.png: its ending names no format/),
      refused(attenuation, out, /Did you mean Kd_380\?/, { variables: ['Kd380'] }),
      refused(copy, out, /Kd_380\/c\/0\/1\/1 is damaged/),
    ]);
    fs.rmSync(chunk);
    await refused(copy, out, /of its manifest's \d+ files/);
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});
