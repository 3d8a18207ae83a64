// Maps in the forms in which users hold them. The right results follow from how they were written.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { createStore } from '@nearblue/store';
import { BUCKET, describeWith, scratchFolders, startS3 } from '@nearblue/testing';
import { openInXarray, reprocess } from './cli';
import { matchStations } from './in-process';
import { upload } from './operator';
import { filesBelow } from './servers';
import { composite, expectDays, LISTED, truth, writeCases } from './user-granules';

const scratch = scratchFolders();
const underCloud = ({ lat }) => (lat > 21 - 4 / 12 ? [2] : [1, 2]);
const each = (names, ...rest) => names.split(/\s+/).map((name) => [name, ...rest]);

const READ = [
  ...each(
    `reprocessings tar_order zip_order gzipped bzipped time_from_coverage_end erddap_altitude decoded
    merged south_north_360 lon_lat_square no_attributes xy_names dateline_360 dateline_wrapped offset64
    versions_both_lettered versions_old_lettered versions_patched versions_unspecified
    versions_by_name
    axes_by_standard_name axes_named_crosswise resampled_by_month
    tar_gzipped tar_bzipped tar_of_bzipped zip_deflated bzipped_in_streams gzipped_without_attributes
    archive_beside_its_files paths_that_climb`,
    [1],
  ),
  ...each(
    `plain near_real_time time_stack time_one time_split time_scalar erddap_days erddap_split
    split_at_midnight stack_of_coverage_ends stack_of_coverage_starts stack_for_each_band
    stack_time_last stack_beside_its_day unfinished_month_and_days`,
    [1, 2, 3],
  ),
  ...each('eight_day stack_of_eight_days', [6, 14, 22]),
  ...each('stack_over_batches gzipped_stack', [9, 10, 11, 25]),
  ...each('unfinished_month finished_month_and_days sparse_refined_month', [9]),
  ...each(
    'erddap_month_by_title erddap_month_by_duration erddap_day_of_annual_cruise time_bounds month_with_a_days_name',
    [16],
  ),
  ['erddap_months', [2]],
  ['versions_of_two_kinds', [6, 7, 8, 9, 10, 11, 12, 13]],
  ['lon_lat_oblong', [1], { count: 216 }],
  // No value moves by more than one 9 km cell.
  ['stride', [1], { count: 100, tolerance: (0.002 + 0.0006) / 12 }],
  ['failed_downloads', [1, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]],
];

const FILLED = each(
  `fill_undeclared fill_minus_one fill_beside_nan fill_default_beside_nan fill_scaled
  fill_in_one_band fill_least_integer fill_greatest_integer fill_other_integer fill_missing_value`,
);

const REFUSED = [
  ['erddap_month', /covers 2019-03, which reaches outside 2019-03-16/],
  ['terra', /only modis-terra/],
  ['oc_cci', /only oc-cci/],
  ['one_cell', /one cell, whose size is unknown/],
  ['scale_lost', /integers but has no scale_factor/],
  ['percent', /percent.nc: most of its Rrs_\d+ is outside -0.01 to 0.32 sr-1.*units/],
  ['stack_without_times', /march.nc: .*Give any further dimension a CF time coordinate/],
  ['stack_of_hours', /march.nc: several of its time steps fall in 2019-03-01/],
  ['erddap_three_days', /a composite of 3 days, but does not say which.*bounds/],
  ['axes_in_metres', /projected.nc: .*no Level-2 or Level-3 data/],
];

const OTHERS =
  'fill_infinite fill_chlorophyll dark_and_bright broken_archives too_large every_packing'.split(
    ' ',
  );
const NAMES = [...[...READ, ...FILLED, ...REFUSED].map(([name]) => name), ...OTHERS];

test('every listed case of maps is tested', () => {
  const maps = Object.keys(LISTED).filter((name) => !/^(l2|pace)_/.test(name));
  expect(NAMES).toEqual(expect.arrayContaining(maps));
});

describeWith('python')('maps', () => {
  const folder = scratch();
  beforeAll(() => writeCases(folder, NAMES));
  // A box round the maps spares the drawing of a globe.
  const run = (name, flags) => {
    const [west, east] = name.startsWith('dateline') ? [179, 181] : [-159, -156];
    return composite(scratch(), folder, name, { bbox: [west, 19, east, 22], ...flags });
  };

  test.each(READ.map(([name, days, options]) => [name, days, options]))(
    '%s gives the days %j',
    async (name, days, options) => {
      const found = await run(name);
      expectDays(found, days, options);
      expect(found.said).not.toContain('warning');
      if (name !== 'failed_downloads') expect(found.failed).toEqual([]);
      expect(readdirSync(join(found.store.localFolder, 'incoming'))).toEqual([]);
    },
  );

  test.each(FILLED)('%s leaves the fill out, and says so', async (name) => {
    const found = await run(name);
    expectDays(found, underCloud);
    expect(found.said).toMatch(/warning: .*20190301.* holds Rrs_\d+ = /);
  });

  test.each(REFUSED)('%s is refused', async (name, cause) => {
    const { error, said } = await run(name);
    expect([error, said]).toEqual([expect.any(String), expect.stringMatching(cause)]);
  });

  test('infinities, and fill in other variables, are left out too', async () => {
    expectDays(await run('fill_infinite'), underCloud);
    expectDays(await run('fill_chlorophyll', { variables: 'chlor_a' }), underCloud);
  });

  test('reflectance that is a little negative, zero or very bright is data', async () => {
    const { cells, said } = await run('dark_and_bright');
    expect(cells.slice(0, 3).map(({ value }) => Number(value.toFixed(4)))).toEqual([
      -0.004, 0, 0.12,
    ]);
    expect(said).not.toContain('warning');
  });

  test('the files that give way, or fail, are named with the cause', async () => {
    expect((await run('reprocessings')).skipped).toEqual(
      Array(6).fill(expect.stringMatching(/^A2019060.*a duplicate.*AQUA_MODIS/)),
    );
    const { failed } = await run('failed_downloads');
    for (const cause of [/0302.*443.*a web page/, /0303.*443.*empty/, /0304.*443.*truncated/])
      expect(failed).toContainEqual(expect.stringMatching(cause));
  });

  test.each([
    ['time_stack', '2019-03-02', [2]],
    ['time_split', '2019-03-03', [3]],
    ['split_at_midnight', '2019-03-02', [2]],
    ['stack_of_coverage_ends', '2019-03-02', [2]],
    ['stack_of_coverage_starts', '2019-03-02', [2]],
    ['stack_for_each_band', '2019-03-02..2019-03-03', [2, 3]],
    ['erddap_month', '2019-03', [16]],
    ['erddap_day_of_annual_cruise', '2019-03-16', [16]],
    ['erddap_months', '2019-04', [3]],
    ['resampled_by_month', '2019-04', [2]],
  ])('%s for %s gives the days %j', async (name, period, days) => {
    expectDays(await run(name, { period }), days);
  });

  test.each([
    ['erddap_months', '2019-03-16', '2019-03'],
    ['erddap_month_by_title', '2019-03-16', '2019-03'],
    ['erddap_month_by_duration', '2019-03-16', '2019-03'],
    ['month_with_a_days_name', '2019-03-16', '2019-03'],
    ['resampled_by_month', '2019-03-01', '2019-03'],
    ['stack_of_eight_days', '2019-03-14', '2019-03-14..2019-03-21'],
    ['time_bounds', '2019-03-16', '2019-03-11..2019-03-20'],
  ])('%s is not the map of %s, but of %s', async (name, period, span) => {
    const { error, said } = await run(name, { period });
    expect([error, said]).toEqual([expect.any(String), expect.stringContaining(`covers ${span},`)]);
  });

  test('a file with many time steps is listed once, with its days', async () => {
    expect((await run('stack_over_batches')).report.used).toMatchObject([
      { days: '2019-03-09..2019-03-25' },
    ]);
  });

  test('an unfinished month counts for the days that it has, and a refined one for all', async () => {
    const { said, report } = await run('unfinished_month');
    expect([said, report.used[0].days]).toEqual([
      expect.stringContaining('cover 2 of the 31 days'),
      '2019-03-01..2019-03-02',
    ]);
    expect((await run('sparse_refined_month')).report.used[0].days).toBe('2019-03-01..2019-03-31');
  });

  test('an archive gives the product of its files, under the same key', async () => {
    const keys = new Set();
    for (const name of ['reprocessings', 'tar_order', 'zip_order', 'bzipped', 'tar_of_bzipped'])
      keys.add((await run(name)).output.key);
    expect(keys.size).toBe(1);
  });

  test('the built command unpacks each kind, and xarray opens the product', async () => {
    const source = join(folder, 'every_packing');
    const { products } = await reprocess({ ...LISTED.plain, source, store: scratch() });
    const { cells } = openInXarray(products[0].path, ['Rrs_443']);
    expectDays({ cells: cells.map((cell) => ({ ...cell, value: cell.Rrs_443 })) }, [1]);
  });

  test("an archive's paths lead nowhere", async () => {
    const outer = scratch();
    const before = readdirSync(folder, { recursive: true });
    await composite(join(outer, 'a/b/store'), folder, 'paths_that_climb', { resolution: '1deg' });
    const written = readdirSync(outer, { recursive: true });
    expect(written.filter((path) => path.endsWith('.nc'))).toEqual([]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  test('a broken archive is named with the cause', async () => {
    expect((await run('broken_archives')).failed.sort()).toEqual(
      [
        /^cut.nc.bz2: damaged: it does not unpack.*Download it again/,
        /^cut.nc.gz: damaged: it does not unpack/,
        /^cut.tar: damaged: it does not unpack/,
        /^cut.zip: damaged: it does not unpack/,
        /^day.nc: damaged: it fails its checksum/,
        /^inner.zip: an archive inside an archive/,
        /^login.tar: a web page/,
      ].map((line) => expect.stringMatching(line)),
    );
  });

  test('one that unpacks past the limit is refused, and leaves nothing behind', async () => {
    const { failed, store } = await run('too_large');
    expect(failed).toEqual(
      Array(2).fill(expect.stringMatching(/unpacks to over 268 MB, the limit/)),
    );
    expect(readdirSync(join(store.localFolder, 'incoming'))).toEqual([]);
  });

  test.each([
    ['reprocessings', '01', 1],
    ['versions_patched', '01', 1],
    ['time_split', '03', 3],
    ['stack_for_each_band', '02', 2],
    ['lon_lat_square', '01', 1],
    ['tar_gzipped', '01', 1],
    ['gzipped_stack', '11', 11],
    ['fill_undeclared', '01', undefined],
    ['unfinished_month', '20', undefined],
  ])('a station in %s on day %s gets the value of day %s', async (name, date, day) => {
    // The middle of a cell, whose 5 by 5 box has the same mean. It lies mostly under the cloud.
    const cell = { lat: 21 - 2.5 / 12, lon: -158 + 4.5 / 12 };
    const store = await createStore(scratch());
    const station = [`2019-03-${date}T22:00Z`, cell.lat, cell.lon];
    const [row] = await matchStations(store, join(folder, name), [station]);
    if (day) expect(Math.abs(row.sat_Rrs_443 - truth(cell, day))).toBeLessThan(2e-6);
    expect(Number.isFinite(row.sat_Rrs_443)).toBe(day !== undefined);
    expect(readdirSync(join(store.localFolder, 'incoming'))).toEqual([]);
  });

  describe('in a mirror', () => {
    let s3;
    beforeAll(async () => Object.assign(process.env, (s3 = await startS3()).env));
    afterAll(() => s3.stop());
    const fromMirror = async (name) => {
      const source = `s3://${BUCKET}/${name}`;
      await upload(source, filesBelow(join(folder, name)));
      return run(name, { source, earthdata: earthdataSettings() });
    };

    test.each([
      ['bzipped', [1]],
      ['gzipped_stack', [9, 10, 11, 25]],
      ['stack_for_each_band', [1, 2, 3]],
      ['unfinished_month_and_days', [1, 2, 3]],
    ])('%s gives the days %j, and no download stays', async (name, days) => {
      const found = await fromMirror(name);
      expectDays(found, days);
      expect(await found.store.list('fetched')).toEqual([]);
    });

    test('undeclared fill is left out', async () => {
      expectDays(await fromMirror('fill_undeclared'), underCloud);
    });

    test('an archive is named, with the way out', async () => {
      expect((await fromMirror('tar_order')).said).toMatch(
        /requested_files_1.tar: an archive.*copy it/,
      );
    });
  });
});
