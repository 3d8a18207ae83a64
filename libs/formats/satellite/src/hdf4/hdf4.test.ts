import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, python, reference, scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { readAncillary, readAtmosphereHeader } from '../atmosphere';
import { withHdf4 } from './index';

const scratch = scratchFolders();
const digest = (values) => createHash('sha256').update(Float64Array.from(values)).digest('hex');
const mapValues = (object, of) =>
  Object.fromEntries(Object.keys(object).map((name) => [name, of(name)]));

/** What the reader finds under the names that pyhdf lists. */
const contentsOf = (path, theirs) =>
  withHdf4(path, (file) => ({
    attributes: mapValues(theirs.attributes, file.attribute),
    datasets: mapValues(theirs.datasets, (name) => {
      const { shape, dimensions, read, attribute } = file.variable(name);
      const attributes = mapValues(theirs.datasets[name].attributes, attribute);
      return { shape, dimensions: dimensions(), digest: digest(read()), attributes };
    }),
    tables: mapValues(theirs.tables, (name) => {
      const columns = file.variable(name).readColumns();
      return mapValues(columns, (field) => digest(columns[field]));
    }),
  }));

describeWith('data', 'python')('real files', () => {
  test.each([
    ['bowtiepixelgeocoding_test_product.L2_sub', 'datasets'],
    ['S2010006.L3b_DAY_RRS.main', 'tables'],
  ])('%s has what pyhdf finds', (name, kind) => {
    const path = reference(`satellite/hdf4/${name}`);
    const [theirs] = python('hdf4.py', { read: [path] });
    expect(Object.keys(theirs[kind]).length).toBeGreaterThan(6);
    expect(contentsOf(path, theirs)).toEqual(theirs);
    expect(withHdf4(path, (file) => file.list('')).sort()).toEqual(
      Object.keys({ ...theirs.datasets, ...theirs.tables }).sort(),
    );
  });
});

const TYPES = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'float32', 'float64'];

const datasets = fc
  .array(fc.integer({ min: 1, max: 14 }), { minLength: 1, maxLength: 4 })
  .chain((shape) => {
    const chunks = fc.tuple(...shape.map((max) => fc.integer({ min: Math.ceil(max / 4), max })));
    const rows = fc.integer({ min: 0, max: shape[0] });
    const storage = fc.oneof(
      fc.record({ rows }, { requiredKeys: [] }),
      fc.record(
        { deflate: fc.constant(true), rows: fc.constant(0) },
        { requiredKeys: ['deflate'] },
      ),
      fc.record({ chunks, deflate: fc.boolean(), rows }, { requiredKeys: ['chunks'] }),
      fc.constant({ unlimited: true }),
    );
    const fill = fc.option(fc.integer({ min: 0, max: 99 }));
    return fc
      .tuple(fc.constantFrom(...TYPES), fill, storage)
      .map(([type, own, how]) => ({ shape, type, fill: own, ...how }));
  });

describeWith('python')('files that pyhdf writes', () => {
  const SPECS = fc.sample(datasets, SEEDED).map((one, i) => ({ ...one, name: `set ${i}` }));
  let [path, small, theirs] = [];
  beforeAll(() => {
    [path, small] = ['many.hdf', 'small.hdf'].map((name) => join(scratch(), name));
    const few = [{}, { deflate: true }, { chunks: [2, 3], deflate: true }, { unlimited: true }].map(
      (how, i) => ({ name: `set ${i}`, shape: [4, 5], type: 'int16', fill: 1, ...how }),
    );
    const write = [
      { path, attributes: { title: 'simulated' }, datasets: SPECS },
      { path: small, attributes: { title: 'simulated' }, datasets: few },
    ];
    [theirs] = python('hdf4.py', { write, read: [path] });
  });

  test('give its values, of any type and shape, however they are stored or left unwritten', () => {
    expect(Object.keys(theirs.datasets)).toHaveLength(SPECS.length);
    expect(contentsOf(path, theirs)).toEqual(theirs);
  });

  test('give in any region what the whole has there', () => {
    withHdf4(path, (file) =>
      fc.assert(
        fc.property(fc.constantFrom(...SPECS), fc.gen(), ({ name, shape }, draw) => {
          const start = shape.map((length) => draw(fc.nat, length - 1));
          const count = shape.map((length, d) => 1 + draw(fc.nat, length - 1 - start[d]));
          const inside = (_, i) =>
            shape.every((length, d) => {
              const at = Math.floor(i / shape.slice(d + 1).reduce((a, b) => a * b, 1)) % length;
              return at >= start[d] && at < start[d] + count[d];
            });
          const { read } = file.variable(name);
          expect(Array.from(read({ start, count }))).toEqual(Array.from(read()).filter(inside));
        }),
        SEEDED,
      ),
    );
  });

  function failureOf(bytes) {
    writeFileSync(`${small}.copy`, bytes);
    try {
      withHdf4(`${small}.copy`, (file) => {
        file.attribute('title');
        for (const name of file.list('')) file.variable(name).read();
      });
    } catch (error) {
      return error;
    }
  }

  test('are read or refused as bad, whichever bytes are changed', () => {
    const whole = readFileSync(small);
    const used = [...whole.keys()].filter((at) => whole[at] !== 0 || whole[at + 1] !== 0);
    const changes = fc.array(fc.tuple(fc.constantFrom(...used), fc.nat(255)), { maxLength: 6 });
    let refused = 0;
    fc.assert(
      fc.property(changes, (some) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of some) bytes[at] = value;
        const failure = failureOf(bytes);
        refused += Number(failure !== undefined);
        expect(failure?.name ?? 'BadFileError').toBe('BadFileError');
      }),
      { ...SEEDED, numRuns: 1000 },
    );
    expect(refused).toBeGreaterThan(100);
  });

  test('are refused if they are cut short, go round in a circle or claim too much', () => {
    const whole = readFileSync(small);
    for (const length of [5, 300, whole.length - 40])
      expect(failureOf(whole.subarray(0, length)).message).toMatch(/^truncated/);
    const [circle, huge] = [Buffer.from(whole), Buffer.from(whole)];
    circle.writeUInt32BE(4, 6);
    expect(failureOf(circle).message).toContain('circle');
    huge.writeUInt32BE(2 ** 31 - 1, whole.indexOf(Buffer.from('00020000000400000005', 'hex')) + 2);
    expect(failureOf(huge).message).toContain('limit of 256 MiB');
  });

  test("in MODIS's and AIRS's layouts give the ancillary data of their NetCDF forms", async () => {
    const folder = scratch();
    python('write_atmosphere.py', { folder });
    const convert = [
      'MOD08_D3.A2012060.061.2017331173121.hdf',
      'MYD08_M3.A2012032.061.2018038173121.hdf',
      'AIRS.2012.02.29.L3.RetStd_IR001.v7.0.3.0.G20196171520.hdf',
      'AIRS.2012.02.01.L3.RetStd_IR029.v7.0.3.0.G20196171520.hdf',
    ].map((name) => [join(folder, `${name}.nc4`), join(folder, name)]);
    const listed = python('hdf4.py', { convert, read: convert.map(([, hdf]) => hdf) });
    for (const [i, [netcdf, hdf]] of convert.entries()) {
      expect(contentsOf(hdf, listed[i])).toEqual(listed[i]);
      const header = await readAtmosphereHeader(netcdf);
      expect(await readAtmosphereHeader(hdf)).toEqual(header);
      for (const input of header.inputs)
        expect(await readAncillary(hdf, input)).toEqual(await readAncillary(netcdf, input));
    }
  });
});
