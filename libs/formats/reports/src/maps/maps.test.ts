import { mapGrid, tilingFor } from '@nearblue/core/grid';
import { decode } from 'fast-png';
import { drawQuicklook, landMask, MAP_FRAME, rasterise } from './index';

const caption = {
  title: 'A <b>&"\u0007',
  subtitle: '',
  legend: '</text>',
  scale: 'linear',
  simulated: false,
};

async function picture(resolution, bbox, valueAt) {
  const tiling = tilingFor(mapGrid(resolution, bbox), 1);
  const values = Float32Array.from({ length: tiling.tileHeight * tiling.tileWidth }, (_, i) =>
    valueAt(Math.floor(i / tiling.tileWidth), i % tiling.tileWidth),
  );
  const raster = await rasterise(tiling, async function* () {
    yield [0, values];
  });
  const { data, width, channels } = decode(await drawQuicklook(raster, caption), {
    checkCrc: true,
  });
  const scale = width / 1570;
  return (across, down) => {
    const at =
      channels *
      (Math.round(scale * (MAP_FRAME.y + down * MAP_FRAME.height)) * width +
        Math.round(scale * (MAP_FRAME.x + across * MAP_FRAME.width)));
    return Buffer.from(data.slice(at, at + 3)).toString('hex');
  };
}

const [VIRIDIS_LOW, VIRIDIS_HIGH, LAND, SEA] = ['440154', 'fde725', 'cfcbc4', 'f4f6f8'];

test('north is up, the Sahara is land and the South Atlantic is sea', async () => {
  // High in the North Pacific, low in the South Pacific, and a cell at each edge to keep the view global.
  const colourAt = await picture('1deg', undefined, (row, column) =>
    column < 40 || column === 359 ? Number(row < 90) : NaN,
  );
  const at = (lat, lon) => colourAt((lon + 180) / 360, (90 - lat) / 180);
  expect([at(35, -160), at(-45, -160), at(23, 10), at(-30, -15)]).toEqual([
    VIRIDIS_HIGH,
    VIRIDIS_LOW,
    LAND,
    SEA,
  ]);
});

test.each([
  ['the Indian Ocean, near the Maldives', [66, -8, 67, -7], SEA],
  ['the Pacific, across the date line', [179, 30, 181, 31], SEA],
  ['Antarctica, across the date line', [179, -88, 181, -87], LAND],
  ['Chukotka, east of the date line', [-178, 66, -177, 67], LAND],
  ['the Caspian, which is a hole in the land', [53, 37, 54, 38], SEA],
  ['central Asia, far from any coast', [85, 45, 86, 46], LAND],
])('a close view of %s has the right background', async (_where, bbox, colour) => {
  expect((await picture('9km', bbox, () => 1))(0.1, 0.1)).toBe(colour);
});

test('a few cells on a world map get a close view, in which each is counted once', async () => {
  const tiling = tilingFor(mapGrid('9km'), 1);
  const values = new Float32Array(tiling.tileHeight * tiling.tileWidth).fill(NaN);
  values.set([2, 4], 100 * tiling.tileWidth + 200);
  const { view, width, cells, values: pixels } = await rasterise(tiling, () => [[1, values]]);
  const at = (100 - view.top) * width + tiling.tileWidth + 200 - view.left;
  // 4 degrees, at 12 cells each.
  expect([view.height, cells, ...pixels.subarray(at - 1, at + 3)]).toEqual([48, 2, NaN, 2, 4, NaN]);
});

test('land is about 29% of the globe', async () => {
  const mask = await landMask(180);
  const area = (cell) =>
    Math.cos(((89.5 - Math.floor(cell / 360)) * Math.PI) / 180) / ((360 * 360) / Math.PI);
  expect(mask.reduce((sum, land, cell) => sum + land * area(cell), 0)).toBeCloseTo(0.29, 2);
});
