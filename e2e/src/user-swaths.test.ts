// Real swaths and PACE files, cut and rewritten as users hold them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { expectEqualToNumpy } from './cli';
import { composite, LISTED, writeCases } from './user-granules';

const scratch = scratchFolders();

/** Each case, the one that it must equal, and where. */
const EQUAL = [
  ...['rewritten', 'flat', 'flat_transposed', 'flat_prefixed', 'in_tar'].map((name) => [
    `l2_${name}`,
    'l2_original',
    90,
  ]),
  ...['where', 'served', 'served_positions', 'fill'].map((name) => [
    `l2_${name}`,
    'l2_original',
    28,
  ]),
  ...['band_first', 'six_bands', 'decimal', 'stack'].map((name) => [
    `pace_${name}`,
    'pace_map',
    90,
  ]),
  ['pace_swath_axis', 'pace_swath', 90],
];
const REFUSED = [
  ['l2_no_flags', /l2_flags/],
  ['l2_hdf4', /HDF4/],
];
const NAMES = [
  ...EQUAL.flatMap((names) => names.slice(0, 2)),
  ...REFUSED.map(([name]) => name),
  ...['l2_360', 'pace_one_variable'],
];

test('every listed case of swaths and of PACE is tested', () => {
  const listed = Object.keys(LISTED).filter((name) => /^(l2|pace)_/.test(name));
  expect(NAMES).toEqual(expect.arrayContaining(listed));
});

describeWith('python', 'data')('real granules', () => {
  const folder = scratch();
  beforeAll(() => writeCases(folder, NAMES));
  const runs = {};
  const run = (name, like = name) =>
    (runs[name] ??= composite(scratch(), folder, name, {
      ...LISTED[like],
      source: join(folder, name),
      // A box round the map spares a globe of 37 million cells.
      ...(like === 'pace_map' && { bbox: [-163, -1, -159, 3] }),
    }));
  const filesOf = (name) => readdirSync(join(folder, name)).map((file) => join(folder, name, file));

  test("the originals equal NumPy's binning", async () => {
    const paths = async (name) => ({ path: (await run(name)).path, files: filesOf(name) });
    expect(expectEqualToNumpy({ ...(await paths('l2_original')), rows: 2160 }).cells).toBe(758);
    const pace = { variable: 'Rrs_442', rows: 2160, mask: 0 };
    expect(expectEqualToNumpy({ ...(await paths('pace_swath')), ...pace }).cells).toBe(5);
    const map = { ...(await paths('pace_map')), ...pace, rows: 4320, mapped: true };
    expect(expectEqualToNumpy(map).cells).toBe(2304);
    const chlorophyll = { variable: 'chlor_a', rows: 1800, mapped: true, relative: true };
    expect(
      expectEqualToNumpy({ ...(await paths('pace_one_variable')), ...chlorophyll }).cells,
    ).toBe(6745);
  });

  test.each(EQUAL)('%s equals %s south of %d N', async (name, like, north) => {
    const [found, original] = [await run(name, like), await run(like)];
    const expected = original.cells.filter(({ lat }) => lat < north);
    expect([found.error, found.failed]).toEqual([undefined, []]);
    expect(found.cells).toEqual(
      expected.map((cell) => ({ ...cell, value: expect.closeTo(cell.value, 6) })),
    );
    expect(found.said.includes('warning')).toBe(name === 'l2_fill');
  });

  test('longitudes of 0 to 360 move one pixel, which float32 rounds over the edge of its bin', async () => {
    const [{ cells }, original] = [await run('l2_360'), await run('l2_original')];
    expect(cells.map(({ lat, lon }) => [lat, lon])).toEqual(
      original.cells.map(({ lat, lon }) => [lat, lon]),
    );
    const errors = cells.map(({ value }, i) => Math.abs(value - original.cells[i].value));
    expect(errors.filter((error) => error > 2e-6).length).toBeLessThanOrEqual(1);
    expect(Math.max(...errors)).toBeLessThan(2e-5);
  });

  test.each(REFUSED)('%s is refused', async (name, cause) => {
    const { error, failed } = await run(name);
    expect([error, failed]).toEqual([expect.any(String), [expect.stringMatching(cause)]]);
  });
});
