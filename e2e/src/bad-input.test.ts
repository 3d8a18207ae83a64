import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeWith, reference, scratchFolders } from '@nearblue/testing';
import { attempt, expectEqualToNumpy, readJson, reprocess, snapshot } from './cli';
import { damageLastChunk, mapped, swath } from './granules';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const base = (source) => ({
  store: scratch(),
  sensor: 'modis-aqua',
  source,
  period: '2010-03',
  resolution: '1deg',
  products: 'reflectance',
});
const linesAbout = ({ stderr }, path) =>
  stderr.split('\n').filter((line) => line.includes(`: ${path}: `));
const names = (verdicts) => verdicts.map(({ file }) => basename(file)).sort();

describeWith('python')('among good granules', () => {
  let flags, good, bad, run;
  beforeAll(async () => {
    const source = scratch();
    const write = (name, contents) => (
      writeFileSync(join(source, name), contents),
      join(source, name)
    );
    good = [];
    for (const day of [1, 2, 3, 4, 5, 6])
      good.push(await swath(source, `2010-03-0${day}T17:00`, { brightness: () => day / 4 }));
    bad = {
      truncated: write(
        'AQUA_MODIS.20100311T170000.L2.OC.nc',
        readFileSync(good[0]).subarray(0, 9000),
      ),
      'web page': write('login.nc', '<!DOCTYPE html><html><title>Earthdata Login</title></html>'),
      HDF4: write('A2010070170000.L2_LAC_OC', '\x0e\x03\x13\x01 and so on'),
      'missing band: it has no Rrs_488': await swath(source, '2010-03-12T17:00', {
        bandsNm: [412, 443, 531, 547, 667],
      }),
      'does not decompress': await swath(source, '2010-03-07T17:00'),
      'link to nothing': join(source, 'gone.nc'),
      'another sensor': await swath(source, '2010-03-13T17:00', {
        sensor: 'seawifs',
        name: 'AQUA_MODIS.20100313T170000.L2.OC.nc',
      }),
      duplicate: write('AQUA_MODIS.20100301T170000.L2.OC (1).nc', readFileSync(good[0])),
      NRT: await swath(source, '2010-03-02T17:00', {
        name: 'AQUA_MODIS.20100302T170001.L2.OC.NRT.nc',
        size: 13,
      }),
    };
    damageLastChunk(bad['does not decompress']);
    symlinkSync(join(source, 'nowhere'), bad['link to nothing']);
    symlinkSync(source, join(source, 'loop'));
    for (const name of ['notes.txt', '._AQUA.nc', 'AQUA_MODIS.20100301T170000.L2.OC.nc.md5'])
      write(name, 'not a granule');
    flags = { ...base(source), 'max-failed': '50%' };
    run = await reprocess(flags);
  });

  test('each bad file gets one line with its name and the cause', () => {
    for (const [cause, path] of Object.entries(bad))
      expect(linesAbout(run, path)).toEqual([expect.stringContaining(cause)]);
    expect(run.stderr).not.toMatch(/HDF5-DIAG|\n\s+at /);
  });

  test('the manifest lists them, and the product is that of the good granules alone', () => {
    expect(run.granules).toEqual({ found: 15, used: 6, failed: 6, skipped: 3 });
    const { granules } = readJson(run.products[0].manifest);
    const paths = Object.values(bad).map((file) => ({ file }));
    expect([names(granules.failed), names(granules.skipped)]).toEqual([
      names(paths.slice(0, 6)),
      names(paths.slice(6)),
    ]);
    expectEqualToNumpy({ path: run.products[0].path, files: good, rows: 180 });
  });

  test('past the limit nothing is published, and what was published is untouched', async () => {
    await swath(flags.source, '2010-03-25T17:00');
    const before = snapshot(join(flags.store, 'products'));
    const refused = await attempt({ ...flags, 'max-failed': '20%' });
    expect([refused.code, refused.products]).toEqual([2, []]);
    expect(refused.stderr).toContain(
      '6 of 13 granules for 2010-03 failed (46.2%; the limit is 20%), so nothing was published',
    );
    expect(snapshot(join(flags.store, 'products'))).toEqual(before);
  });

  test('a damaged file fails in a composite of a single band too', async () => {
    const source = scratch();
    const files = await mapped(source, '2010-03-01', { bandsNm: [443] });
    damageLastChunk((await mapped(source, '2010-03-02', { bandsNm: [443] }))[0]);
    const { products, granules } = await reprocess({ ...base(source), 'max-failed': '50%' });
    expect(granules).toEqual({ found: 2, used: 1, failed: 1, skipped: 0 });
    expectEqualToNumpy({ path: products[0].path, files, rows: 180, mapped: true });
  });

  test('a damaged mapped file takes its whole day out, and its NRT version steps in', async () => {
    const source = scratch();
    const [sound, spoilt] = [
      await mapped(source, '2010-03-01'),
      await mapped(source, '2010-03-02', { brightness: () => 2 }),
    ];
    const provisional = await mapped(source, '2010-03-02', {
      suffix: '.NRT',
      brightness: () => 0.5,
    });
    damageLastChunk(spoilt[3]);
    const { products, granules } = await reprocess(base(source));
    expect(granules).toEqual({ found: 18, used: 12, failed: 1, skipped: 5 });
    expectEqualToNumpy({
      path: products[0].path,
      files: [sound[1], provisional[1]],
      rows: 180,
      mapped: true,
    });
  });
});

describeWith('data')('a real file', () => {
  test('that is HDF4, or has a damaged header, is refused by name', async () => {
    const source = scratch();
    copyFileSync(
      reference('satellite/hdf4/bowtiepixelgeocoding_test_product.L2_sub'),
      join(source, 'old.nc'),
    );
    writeFileSync(
      join(source, 'zeroed.nc'),
      readFileSync(reference('satellite/l2/A2007146203500.L2_LAC_OC.x.nc')).fill(0, 200),
    );
    const run = await attempt(base(source));
    expect(run.code).toBe(2);
    expect([
      ...linesAbout(run, join(source, 'old.nc')),
      ...linesAbout(run, join(source, 'zeroed.nc')),
    ]).toEqual([expect.stringContaining('HDF4'), expect.stringContaining('damaged')]);
    expect(run.stderr).not.toContain('HDF5-DIAG');
  });
});

test.each([
  ['an empty folder', async () => ({}), 'is empty'],
  [
    'a folder that is not there',
    async (source) => ({ source: join(source, 'absent') }),
    'absent: no such folder',
  ],
  [
    'a period with no data',
    async (source) => (await swath(source, '2010-04-02T17:00'), {}),
    'Its granules cover 2010-04-02',
  ],
  [
    'a variable that the files lack',
    async (source) => (
      await swath(source, '2010-03-02T17:00'),
      { variables: 'sst', 'dry-run': true }
    ),
    'holds no sst',
  ],
  ['a mistyped sensor', async () => ({ sensor: 'modis-aqau' }), 'Did you mean modis-aqua?'],
  ['an unknown flag', async () => ({ senser: 'x' }), 'unknown option'],
])('%s gets one line and exit code 2', async (_what, arrange, cause) => {
  const source = scratch();
  const flags = { ...base(source), ...(await arrange(source)) };
  const { code, stderr } = await attempt(flags);
  expect([code, stderr.split('\n').filter((line) => line.includes('error'))]).toEqual([
    2,
    [expect.stringContaining(cause)],
  ]);
  expect(existsSync(join(flags.store, 'products'))).toBe(false);
});
