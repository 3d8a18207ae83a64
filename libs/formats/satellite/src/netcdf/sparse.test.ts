import { describeWith, python, reference, scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { withNetcdf } from './open';
import { indicesWithout, pick } from './sparse';

const scratch = scratchFolders();

describeWith('python')('the numbers 0 to 62, in 7 rows of 9', () => {
  const region = { start: [2, 3], count: [4, 6] };
  let layouts;
  beforeAll(() => {
    [, layouts] = python('write_fixtures.py', { kind: 'layouts', folder: scratch() });
  });
  const use = (name, read) => withNetcdf(layouts, (file) => Array.from(read(file.variable(name))));

  test.each(['shuffled', 'plain', 'doubles', 'bytes', 'contiguous', 'big_endian'])(
    'are picked across the chunks of %s',
    async (name) => {
      const indices = Uint32Array.of(0, 1, 5, 6, 14, 23);
      expect(await use(name, (own) => pick(own, region, indices, 1))).toEqual([
        21, 22, 26, 30, 41, 53,
      ]);
      // Only 32, 48 and 52 have none of these bits.
      expect(await use(name, (own) => indicesWithout(own, region, 0b1011))).toEqual([8, 18, 22]);
    },
  );

  test('are picked as pixels of several values', async () => {
    const rows = Uint32Array.of(1, 3);
    expect(await use('shuffled', (own) => pick(own, region, rows, 6))).toEqual([
      30, 31, 32, 33, 34, 35, 48, 49, 50, 51, 52, 53,
    ]);
  });

  test('are fill where no chunk was written', async () => {
    expect(await use('sparse', (own) => pick(own, region, Uint32Array.of(0, 1), 1))).toEqual([
      21, -5,
    ]);
  });
});

describeWith('data')('in any window of a real swath', () => {
  const path = reference('satellite/l2/A2007145181500.L2_LAC_OC.x.nc');
  const windows = fc
    .tuple(fc.nat(1500), fc.nat(400), fc.integer({ min: 1, max: 40 }))
    .map(([top, left, side]) => ({ start: [top, left], count: [side, side] }));
  const sameAsH5wasm = (name, same) =>
    withNetcdf(path, async (file) => {
      const whole = await withNetcdf(path, (slow) => slow.variable(name).read(), 'h5wasm');
      const check = (region, mask) => {
        const [[top, left], [side]] = [region.start, region.count];
        const values = Array.from(
          { length: side * side },
          (_, i) => whole[(top + Math.floor(i / side)) * 440 + left + (i % side)],
        );
        expect(file.variable(name).shuffled(region)).toBeDefined();
        same(file.variable(name), region, values, mask);
      };
      fc.assert(fc.property(windows, fc.noBias(fc.integer()), check), { ...SEEDED, numRuns: 20 });
    });

  test('the pixels that pass a mask are those that h5wasm gives', () =>
    sameAsH5wasm('geophysical_data/l2_flags', (flags, region, values, mask) => {
      for (const bits of [mask, mask & 0xff, mask & 0xff00, mask & 0xff0000, mask & -0x1000000])
        expect(Array.from(indicesWithout(flags, region, bits))).toEqual(
          values.flatMap((value, i) => (value & bits ? [] : i)),
        );
    }));

  test('so are the picked positions', () =>
    sameAsH5wasm('navigation_data/longitude', (longitude, region, values, mask) => {
      const indices = Uint32Array.from(values.keys()).filter((i) => (mask >> (i % 32)) & 1);
      expect(Array.from(pick(longitude, region, indices, 1))).toEqual(
        Array.from(indices, (i) => values[i]),
      );
    }));
});
