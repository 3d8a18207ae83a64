import { join } from 'node:path';
import { binAt, binGrid, mapGrid, tilingFor } from '@nearblue/core/grid';
import { createNetcdf, withNetcdf } from '@nearblue/satellite/netcdf';
import { scratchFolders } from '@nearblue/testing';
import { binSwath } from './bin-swath';

const scratch = scratchFolders();
const CLOUD = 1 << 9;
const recipe = {
  version: 1,
  level: 'l2' as const,
  variables: ['a', 'b'],
  flags: ['CLDICE'],
  tiling: tilingFor(mapGrid('1deg'), 2),
};

/** Round the pole there are three bins, and the middle one lies on both sides of Greenwich. */
const PIXELS = [
  { lon: -1, a: 1 },
  { lon: 1, a: 2 },
  { lon: -2, a: 4 },
  { lon: -2, a: 8, flags: CLOUD },
  { lon: -2, a: 16, b: NaN },
  { lon: -999, a: 32 },
  { lon: 179, a: 64 },
  { lon: 181, a: 128 },
];

/** For each side: its bins, each with its number of pixels and their sum. */
async function bin(sides) {
  const path = join(scratch(), 'swath.nc');
  const file = await createNetcdf(path);
  const [positions, values] = ['navigation_data', 'geophysical_data'].map((name) =>
    file.create_group(name),
  );
  const write = (group, name, valueOf, Type = Float32Array) =>
    group.create_dataset({ name, data: Type.from(PIXELS, valueOf), shape: [2, 4] });
  write(positions, 'latitude', () => 89.5);
  write(positions, 'longitude', ({ lon }) => lon);
  write(values, 'a', ({ a }) => a);
  write(values, 'b', ({ b = 0 }) => b);
  write(values, 'l2_flags', ({ flags = 0 }) => flags, Int32Array);
  file.close();
  const parts = await withNetcdf(path, (swath) => binSwath(swath, recipe, sides));
  return parts.map(({ numbers, slots, sums }) =>
    Array.from(slots, (slot) => [
      numbers[slot],
      sums.nobs[slot],
      Math.round(sums.sums[0][slot] * sums.weights[slot]),
    ]),
  );
}

const [west, middle, east] = [-179, 0, 179].map((lon) => binAt(binGrid(180), 89.5, lon));

test('a pixel counts unless it is flagged, or lacks a position or any variable', async () => {
  expect(await bin([undefined])).toEqual([
    [
      [middle, 3, 7],
      [east, 1, 64],
      [west, 1, 128],
    ],
  ]);
});

test('the two sides of a swath have sums of their own, binned together or alone', async () => {
  const negative = [
    [middle, 2, 5],
    [west, 1, 128],
  ];
  const positive = [
    [middle, 1, 2],
    [east, 1, 64],
  ];
  expect(await bin(['positive', 'negative'])).toEqual([positive, negative]);
  expect(await bin(['negative'])).toEqual([negative]);
  expect(await bin(['positive'])).toEqual([positive]);
});
