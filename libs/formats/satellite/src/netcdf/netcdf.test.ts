import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  describeWith,
  python,
  reference,
  referenceFiles,
  scratchFolders,
  SEEDED,
} from '@nearblue/testing';
import fc from 'fast-check';
import { loadH5wasm, openNetcdf, readField, withNetcdf } from './index';

const scratch = scratchFolders();
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);

async function datasetPaths(path) {
  const h5 = await loadH5wasm();
  const file = new h5.File(path, 'r');
  const chunked = file
    .paths()
    .filter((name) => file.get(name) instanceof h5.Dataset && file.get(name).metadata.chunks);
  const values = (name) => file.get(name).value;
  return { chunked, values, close: () => file.close() };
}

describeWith('data')('the tuned path', () => {
  const files = referenceFiles('satellite', /\.(nc4?|he5)$/).filter((path) =>
    readFileSync(path).includes('HDF\r\n'),
  );

  test('has real files to meet', () => expect(files.length).toBeGreaterThanOrEqual(33));

  test.each(files.length > 0 ? files.map((path) => [basename(path), path]) : [['', '']])(
    'is bit-identical to h5wasm on every chunked variable of %s',
    async (_name, path) => {
      const plain = await datasetPaths(path);
      const [tuned, slow] = [await openNetcdf(path, 'tuned'), await openNetcdf(path, 'h5wasm')];
      for (const name of plain.chunked) {
        const variable = tuned.variable(name);
        if (variable.members.length > 0) {
          const columns = variable.readColumns();
          const records = plain.values(name);
          variable.members.forEach((member, m) =>
            expect(Array.from(columns[member])).toEqual(records.map((record) => record[m])),
          );
          expect(slow.variable(name).readColumns()).toEqual(columns);
        } else {
          expect([name, bytesOf(variable.read()).equals(bytesOf(plain.values(name)))]).toEqual([
            name,
            true,
          ]);
        }
      }
      for (const file of [tuned, slow, plain]) file.close();
    },
  );

  test('reads any window of a map as h5wasm does', async () => {
    const path = reference('satellite/l3m/A2016241.L3m_DAY_POC_poc_4km.nc');
    const [tuned, slow] = [await openNetcdf(path, 'tuned'), await openNetcdf(path, 'h5wasm')];
    const span = (length, longest) =>
      fc
        .tuple(fc.nat(length - 1), fc.integer({ min: 1, max: longest }))
        .map(([start, count]) => [start, Math.min(count, length - start)]);
    fc.assert(
      fc.property(span(4320, 100), span(8640, 2500), ([top, height], [left, width]) => {
        const region = { start: [top, left], count: [height, width] };
        return bytesOf(tuned.variable('poc').read(region)).equals(
          bytesOf(slow.variable('poc').read(region)),
        );
      }),
      SEEDED,
    );
    for (const file of [tuned, slow]) file.close();
  });

  test('a classic file keeps its unsigned values and its fill', async () => {
    const [path] = referenceFiles('satellite/l3m', /^9km_aggregate/);
    const { stored, fill } = await withNetcdf(path, (file) => readField(file.variable('l3m_data')));
    // The data's manifest gives 76% of the strip as valid.
    expect(stored.filter((value) => value !== fill).length / stored.length).toBeCloseTo(0.76, 2);
    expect(fill).toBe(65535);
  });
});

describeWith('python')("layouts written by NetCDF's own library", () => {
  const region = { start: [2, 3], count: [4, 6] };
  const inRegion = Array.from({ length: 24 }, (_, i) => (2 + Math.floor(i / 6)) * 9 + 3 + (i % 6));
  let files;
  beforeAll(() => {
    const [classic, layouts] = python('write_fixtures.py', { kind: 'layouts', folder: scratch() });
    files = { classic, layouts };
  });
  const read = (file, name, readPath?) =>
    withNetcdf(files[file], (nc) => Array.from(nc.variable(name).read(region)), readPath);

  test.each(['shuffled', 'plain', 'doubles', 'bytes', 'uncompressed', 'big_endian'])(
    '%s takes the tuned path',
    async (name) => {
      expect(await read('layouts', name, 'tuned')).toEqual(inRegion);
    },
  );

  test('checksummed falls back to h5wasm, which reads big_endian too', async () => {
    await expect(read('layouts', 'checksummed', 'tuned')).rejects.toThrow('cannot read');
    expect(await read('layouts', 'checksummed')).toEqual(inRegion);
    expect(await read('layouts', 'big_endian', 'h5wasm')).toEqual(inRegion);
  });

  test('contiguous data is read, and unwritten chunks are fill', async () => {
    expect(await read('layouts', 'contiguous')).toEqual(inRegion);
    expect(await read('layouts', 'sparse', 'tuned')).toEqual([21, ...Array(23).fill(-5)]);
  });

  test.each(['fixed', 'shorts', 'floats'])('the classic variable %s is read', async (name) => {
    expect(await read('classic', name)).toEqual(inRegion);
  });

  test.each(['classic', 'layouts'])('%s, cut short, is called truncated', async (name) => {
    const path = join(scratch(), 'cut.nc');
    writeFileSync(path, readFileSync(files[name]).subarray(0, -9));
    await expect(openNetcdf(path)).rejects.toThrow('truncated');
  });
});

test.each([
  ['', 'empty'],
  ['\ufeff\n<!DOCTYPE html><title>Earthdata Login</title>', 'web page'],
  ['\x0e\x03\x13\x01rest', 'HDF4'],
  [gzipSync('x'), 'gzip'],
  ['lat,lon\n1,2', 'not a NetCDF file'],
  [Buffer.concat([Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'), Buffer.alloc(500, 7)]), 'damaged'],
])('a file that is not NetCDF is called what it is: %#', async (contents, cause) => {
  const path = join(scratch(), 'granule.nc');
  writeFileSync(path, contents);
  await expect(openNetcdf(path)).rejects.toThrow(cause);
});
