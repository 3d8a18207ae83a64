// What needs no server. The package's suite runs workflows through the library.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import { CancelledError, FLAGS, InputError, openStore, retrieve } from './index';
import { resultOf } from './call';
import { OPERATIONS } from './schemas';

const scratch = scratchFolders();
const spectra = {
  Rrs_410: [0.008, 0.004, NaN],
  Rrs_443: new Float64Array([0.007, 0.004, 0.007]),
  Rrs_486: [0.005, 0.0045, 0.005],
  Rrs_551: [0.002, 0.003, null],
  Rrs_671: ['0.0002', '0.0004', '0.0002'],
};

test('spectra in memory give the numbers of the same rows in a file', async () => {
  const folder = scratch();
  const time = new Date('2012-10-15T12:00Z');
  const columns = { ...spectra, time: [time, time, time], lat: [10, -40, 0], lon: [0, 20, 0] };
  const cell = (value) => (value instanceof Date ? value.toISOString() : (value ?? NaN));
  const rows = [0, 1, 2].map((row) => Object.values(columns).map((values) => cell(values[row])));
  const [file, out] = [join(folder, 'in.csv'), join(folder, 'out.csv')];
  writeFileSync(file, [Object.keys(columns), ...rows].join('\n'));
  const options = {
    ...{ store: folder, products: ['attenuation', 'cdom', 'uv-exposure'], depths: [0, 2.5] },
    assume: { ozone: 300, aot: 0.1, lwp: 0 },
  };
  const found = await retrieve({ ...options, spectra: columns });
  const summary = await retrieve({ ...options, file, out });
  expect(summary).toMatchObject({ rows: 3, retrieved: 2, columns: Object.keys(found) });
  const written = parse(readFileSync(out), { columns: true });
  for (const [name, values] of Object.entries(found))
    for (const [row, value] of values.entries()) {
      const text = written[row][name];
      if (typeof value === 'string' || Number.isNaN(value)) expect(text).toBe(value || '');
      else expect(Math.abs(Number(text) - value)).toBeLessThanOrEqual(1e-6 * Math.abs(value));
    }
  expect(found.flags[2] & FLAGS.missing_band).toBe(FLAGS.missing_band);
});

test('results keep their names and their order, beside measurements and over many batches', async () => {
  const order = Array.from({ length: 9000 }, (_, i) => (i % 7 === 0 ? 1 : 0));
  const many = Object.fromEntries(
    Object.entries({ ...spectra, Kd_380: [9, 9] }).map(([name, values]) => [
      name,
      order.map((row) => values[row]),
    ]),
  );
  const { Kd_380 } = await retrieve({ spectra });
  expect((await retrieve({ spectra: many })).Kd_380).toEqual(order.map((row) => Kd_380[row]));
});

test.each([
  [{ spectra, sensr: 'seawifs' }, 'Unknown option "sensr". Did you mean sensor?'],
  [{ spectra, Sensor: 'seawifs' }, 'Did you mean sensor?'],
  [{ spectra, sensor: 'viirs' }, 'Unknown sensor'],
  [{ spectra, products: 3 }, 'products has the wrong type'],
  [{ spectra, iops: 'yes' }, 'iops has the wrong type: give true or false'],
  [{ spectra, sza: NaN }, 'sza has the wrong type'],
  [{ spectra, sza: 100 }, '--sza 100: give a number from 0'],
  [{ spectra, signal: {} }, 'signal has the wrong type'],
  [{ spectra, onProgress: true }, 'onProgress has the wrong type'],
  [{ spectra: { ...spectra, lat: [1] } }, 'Rrs_410 has a length of 3, and lat of 1'],
  [{ spectra: { Rrs_443: 0.007 } }, 'give an array for each column'],
  [{ spectra: [{ Rrs_443: 0.007 }] }, 'give an array for each column'],
  [{ spectra: { Rrs_443: [] } }, 'empty'],
  [{ spectra: { Rrs_443: [0.007] } }, 'spectra: missing band'],
  [{ out: 'a.csv' }, 'file is missing'],
  ['cruise.sb', 'one object'],
])('bad options are refused: %#', async (options, cause) => {
  const error = await retrieve(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});

test('a store has a method for each command that ends by itself', async () => {
  const store = await openStore(scratch());
  const methodOf = (name) => name.split(' ').reduce((owner, word) => owner?.[word], store);
  expect(Object.keys(OPERATIONS).filter((name) => typeof methodOf(name) !== 'function')).toEqual([
    'up',
    'worker',
  ]);
});

test('looking creates no store, and each store has its own messages', async () => {
  const heard = [[], []];
  const places = heard.map(() => join(scratch(), 'absent'));
  const stores = await Promise.all(
    places.map((place, i) => openStore(place, { onMessage: (text) => heard[i].push(text) })),
  );
  expect(await Promise.all(stores.map((store) => store.status()))).toEqual(
    Array(2).fill({ products: [], damaged: [], failures: [] }),
  );
  expect(heard).toEqual(places.map((place) => [expect.stringContaining(`no store at ${place}`)]));
  await expect(stores[0].gc()).rejects.toBeInstanceOf(InputError);
  await expect(stores[0].status({ store: places[1] })).rejects.toThrow('openStore');
  expect(places.filter(existsSync)).toEqual([]);
});

test('a settings file that is named gives the store and the options that a call leaves out', async () => {
  const folder = scratch();
  const config = join(folder, 'settings.yaml');
  writeFileSync(config, 'store: results\nproducts: [albedo]');
  const store = await openStore(undefined, { config });
  expect(store.location).toBe(join(folder, 'results'));
  expect(await store.retrieve({ spectra, products: undefined })).not.toHaveProperty('Kd_380');
  expect(await store.retrieve({ spectra, products: 'attenuation' })).toHaveProperty('Kd_380');
  await expect(openStore(folder, { config: 'absent.yaml' })).rejects.toBeInstanceOf(InputError);
});

test('a signal cancels a call, and so does closing, after which a store takes none', async () => {
  const store = await openStore(scratch());
  const signal = AbortSignal.abort('enough');
  await expect(store.status({ signal })).rejects.toMatchObject({
    name: 'CancelledError',
    cause: 'enough',
  });
  const open = store.retrieve({ spectra }).catch((error) => error);
  await store.close();
  expect(await open).toBeInstanceOf(CancelledError);
  await expect(store.status()).rejects.toThrow('is closed');
});

test.each([
  [true, 'InputError'],
  [false, 'RunError'],
])('work that partly failed is thrown, with its result: %s', (badInput, name) => {
  const result = { products: [{ period: '2012-10' }], errors: ['No granule.'] };
  expect(() => resultOf({ result, failure: { messages: result.errors, badInput } })).toThrow(
    expect.objectContaining({ name, message: 'No granule.', result }),
  );
});
