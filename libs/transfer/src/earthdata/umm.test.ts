import { readFileSync } from 'node:fs';
import { describeWith, reference } from '@nearblue/testing';
import { checksumOf, newestOfEach, parsePage } from './umm';

const recorded = (name) => readFileSync(reference(`satellite/cmr/${name}`), 'utf8');
/** earthaccess saves each item of a page on its own. */
const asPage = (name) =>
  JSON.stringify({ hits: 0, items: JSON.parse(recorded(name)).map((item) => item.render_dict) });

describeWith('data')("CMR's recorded answers", () => {
  test('a PACE swath, whose first link is a picture', () => {
    const name = 'PACE_OCI.20250305T160933.L2.OC_AOP.V3_1.nc';
    const { listings } = parsePage(asPage('earthaccess_results_sample_l2.json'));
    expect(listings.map(({ outline }) => outline.length)).toEqual([5, 5, 5]);
    expect(listings[0]).toMatchObject({
      name,
      url: `https://obdaac-tea.earthdatacloud.nasa.gov/ob-cumulus-prod-public/${name}`,
      s3Url: `s3://ob-cumulus-prod-public/${name}`,
      exactSizes: [76229481],
      checksum: undefined,
      version: '3.1',
      time: { startMs: Date.UTC(2025, 2, 5, 16, 9, 33), endMs: Date.UTC(2025, 2, 5, 16, 14, 32) },
    });
  });

  test('a PACE map, in its second revision', () =>
    expect(parsePage(asPage('earthaccess_results_sample_l3.json')).listings).toMatchObject([
      { size: 771334993, revisionId: 2, outline: undefined },
    ]));

  test('an old record with a rounded size', () =>
    expect(parsePage(recorded('result_page.json'))).toMatchObject({
      hits: 491285,
      listings: [
        {
          name: 'V2012002205400.L2_SNPP_OC.nc',
          size: Math.round(44.64637 * 2 ** 20),
          exactSizes: [],
          s3Url: undefined,
        },
      ],
    }));

  test('a record with a checksum, a side file and no producer id', () =>
    expect(parsePage(recorded('podaac_page_with_checksums.umm.json')).listings).toMatchObject([
      {
        name: 'ssh_grids_v2205_2020010212.nc',
        exactSizes: [9695609],
        checksum: { algorithm: 'md5', hex: '9002febf17632e5921eba5b8f62237e6' },
      },
    ]));

  test('a size under the name "Not provided"', () =>
    expect(parsePage(recorded('G1593453400-LAADS_umm.json')).listings[0].exactSizes).toEqual([
      69035465,
    ]));

  test('no hits', () =>
    expect(parsePage(recorded('no_hits.umm.json'))).toEqual({ hits: 0, listings: [] }));
});

test.each(['<html>', '{"errors":["x"]}', '{"hits":1,"items":[{"me', 'null'])(
  '%s is not a page',
  (text) => expect(parsePage(text)).toBeUndefined(),
);

test('a checksum counts only if it can be verified', () => {
  const digits = (count) => 'A'.repeat(count);
  const given = [
    ['SHA-1', 40],
    ['SHA-2', 64],
    ['SHA512', 128],
    ['MD5', 40],
    ['Adler-32', 8],
  ];
  expect(given.map(([name, count]) => checksumOf(name, digits(count))?.algorithm)).toEqual([
    'sha1',
    'sha256',
    'sha512',
    undefined,
    undefined,
  ]);
});

test('of one name, the newest version wins, and then the newest revision', () => {
  const listing = (version, revisionDate, size) => ({
    name: 'a.nc',
    version,
    revisionDate,
    revisionId: 1,
    conceptId: 'G1',
    exactSizes: [size],
  });
  const listings = [
    listing('3.10', '2024', 1),
    listing('3.2', '2026', 2),
    listing('3.10', '2025', 3),
  ];
  for (const order of [listings, listings.toReversed()])
    expect(newestOfEach(order)).toEqual([{ ...listings[2], exactSizes: [3, 1] }]);
});
