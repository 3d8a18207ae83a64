import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { toRequest } from './request';
import { readConfig } from './settings-file';

const scratch = scratchFolders();
const BASE = { sensor: 'modis-aqua', period: '2007-MAM', source: '.' };

function configFrom(contents) {
  const folder = scratch();
  writeFileSync(join(folder, 'settings.yaml'), contents);
  return { folder, read: () => readConfig(join(folder, 'settings.yaml')) };
}

test.each([
  [{ sensor: 'modis-aqau' }, 'Did you mean modis-aqua?'],
  [{ sensor: undefined }, '--sensor is missing'],
  [{ products: 'reflectance,uv' }, 'Unknown product "uv"'],
  [{ products: ',' }, '--products is empty'],
  [{ resolution: '5km' }, 'Unknown resolution'],
  [{ variables: '../x' }, 'not a quantity'],
  [{ allowFlags: 'GLINT' }, 'Did you mean HIGLINT?'],
  [{ flags: '' }, '--flags is empty'],
  [{ maxFailed: '5' }, 'such as 5%'],
  [{ store: 'gs://bucket' }, 'Give a folder or s3://'],
  [{ store: 's3://key:secret@bucket' }, /^An S3 address must be s3:..BUCKET or (?!.*secret@)/],
])('%j is refused', (options, cause) =>
  expect(() => toRequest({ ...BASE, ...options })).toThrow(cause),
);

test('a run may have every month of a long record', () =>
  expect(toRequest({ ...BASE, period: '1980-01..2020-12' }).periods).toHaveLength(41 * 12));

test('letter case, spaces and repeats in lists do not matter', () => {
  const typed = toRequest({
    ...BASE,
    sensor: 'MODIS-Aqua',
    products: 'Reflectance, attenuation,reflectance,',
    maxFailed: '5 %',
  });
  expect(typed).toEqual(
    toRequest({ ...BASE, products: 'reflectance,attenuation', maxFailed: '0.05' }),
  );
});

const YAML =
  'sensor: seawifs\nsource: granules\nperiod: 2007-05-25\nbbox: [-98, 18, -80, 31]\nmax-failed: 5%\n';

test.each([
  ['UTF-8', YAML],
  ['Latin-1, in a comment', Buffer.from(`# Golfe du Mexique, été\n${YAML}`, 'latin1')],
  ['a byte-order mark and CRLF', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
])('a settings file in %s is read, with paths from its own folder', (_form, contents) => {
  const { folder, read } = configFrom(contents);
  expect(read()).toEqual({
    sensor: 'seawifs',
    source: join(folder, 'granules'),
    period: '2007-05-25',
    bbox: '-98,18,-80,31',
    maxFailed: '5%',
  });
});

test.each([
  ['senser: seawifs', 'Did you mean sensor?'],
  ['iops: maybe', 'for iops, give true or false'],
  ['sensor: [', 'line 1'],
  [Buffer.from('source: données', 'latin1'), 'UTF-8'],
  ['just words', 'lines such as'],
  ['#'.repeat(70_000), '64 KiB'],
])('a bad settings file is named with its fault: %#', (contents, cause) => {
  expect(configFrom(contents).read).toThrow(cause);
  expect(configFrom(contents).read).toThrow('settings.yaml');
});
