import { gunzipSync } from 'node:zlib';
import { tileSize, tilesAcross, tileWindow, tilingFor } from '@nearblue/core/grid';
import { zarrFolder } from '@nearblue/jobs';
import { parsePeriods } from '@nearblue/core/periods';
import { memoryStore } from '@nearblue/store';
import { openOutputArray, openTileWriter, writeMetadata } from '@nearblue/zarr';
import { gatherOverviews, tileTasks, topLevel } from './index';
import { overviewKey } from './overviews';

// No side is a whole number of chunks, of tiles or of pixels, and the chunks are lower than a tile.
const grid = { resolution: '4km', top: 100, left: 8000, height: 67, width: 4099 } as const;
const tiling = tilingFor(grid, 100);
const EMPTY_CHUNK = 1;
const CELLS = {
  Kd: (row, column) => ((row + column) % 7 === 0 ? NaN : 1 + row + (column % 500)),
  nobs: (row, column) => (row * column) % 5,
  flags: (row, column) => (column % 3 === 0 ? 1 : row % 2 === 0 ? 8 : 16),
};
const variables = [
  { name: 'Kd', type: 'float32', attributes: { units: 'm-1' } },
  { name: 'nobs', type: 'int32', fill: 0, attributes: {} },
  { name: 'flags', type: 'uint8', fill: 1, attributes: { flag_meanings: 'none' } },
];
const ARRAYS = { float32: Float32Array, int32: Int32Array, uint8: Uint8Array };
const version = { folder: 'products/p/s/g/t', key: 'k', variables, picture: { variable: 'Kd' } };
const store = memoryStore('unused');

const fillOf = (variable) => variables.find(({ name }) => name === variable).fill ?? NaN;
const written = (variable, row, column) =>
  row < 64 && Math.floor(column / 1024) === EMPTY_CHUNK
    ? fillOf(variable)
    : CELLS[variable](row, column);

beforeAll(async () => {
  const writer = openTileWriter(store, { ...version, tiling });
  for (const { name, type } of variables)
    for (let tile = 0; tile < 2 * tilesAcross(tiling); tile++) {
      const { top, left } = tileWindow(tiling, tile);
      const values = new ARRAYS[type](tileSize(tiling)).map((_, i) =>
        written(name, top + (i >> 10), left + (i % 1024)),
      );
      await writer.write(name, tile, values);
    }
  const [period] = parsePeriods('2012-OND');
  await writeMetadata(store, zarrFolder(version), { tiling, period, variables, attributes: {} });
});

const unpacked = (bytes) => new Float32Array(new Uint8Array(gunzipSync(bytes)).buffer);

/** Each pixel of a tile, with the filled cells that were written under it. */
async function pixelsAndCells(variable, level, column) {
  const tile = { level, row: 0, column };
  const tiles = await tileTasks.makeTiles(store, { version, variable, tile });
  const pixels = unpacked(tiles[`${level}-0-${column}`]);
  const side = 2 ** level;
  const width = Math.min(1024, Math.ceil(grid.width / side) - 1024 * column);
  expect(pixels).toHaveLength(width * Math.ceil(grid.height / side));
  const fill = fillOf(variable);
  return Array.from(pixels, (pixel, i) => {
    const [top, left] = [Math.floor(i / width) * side, (1024 * column + (i % width)) * side];
    const cells = [];
    for (let y = top; y < Math.min(top + side, grid.height); y++)
      for (let x = left; x < Math.min(left + side, grid.width); x++)
        cells.push(written(variable, y, x));
    return { pixel, cells: cells.filter((cell) => !Object.is(cell, fill)) };
  });
}

test.each([
  ['Kd', 0, 1],
  ['Kd', 0, 4],
  ['Kd', 1, 2],
  ['Kd', 2, 1],
  ['Kd', 3, 0],
  ['nobs', 1, 0],
])(
  'a pixel of %s at level %d, column %d, is the mean of its cells',
  async (name, level, column) => {
    const wrong = (await pixelsAndCells(name, level, column)).filter(({ pixel, cells }) => {
      if (cells.length === 0) return !Number.isNaN(pixel);
      const mean = cells.reduce((a, b) => a + b) / cells.length;
      return !(Math.abs(pixel / mean - 1) <= (level === 0 ? 0 : 2.5e-4));
    });
    expect(wrong.slice(0, 3)).toEqual([]);
  },
);

test('a pixel of flags is one of its cells, and never a blend', async () => {
  const wrong = (await pixelsAndCells('flags', 3, 0)).filter(({ pixel, cells }) =>
    cells.length > 0 ? !cells.includes(pixel) : !Number.isNaN(pixel),
  );
  expect(wrong.slice(0, 3)).toEqual([]);
});

test.each([
  [0, 0],
  [63, 1023],
  [10, 1500],
  [64, 1025],
  [66, 4098],
])('the cell at %d, %d is what was written, fill values too', async (row, column) => {
  expect(await tileTasks.readCell(store, { version, row, column })).toEqual(
    Object.fromEntries(variables.map(({ name }) => [name, written(name, row, column)])),
  );
});

test('what the product does not have is refused', async () => {
  const ask = (variable, level, column) =>
    tileTasks.makeTiles(store, { version, variable, tile: { level, row: 0, column } });
  for (const name of ['lat', '../Kd', 'constructor'])
    await expect(ask(name, 0, 0)).rejects.toThrow('Choose one of Kd, nobs, flags');
  await expect(ask('Kd', 0, 5)).rejects.toThrow('no tile 0-0-5');
  await expect(ask('Kd', topLevel(grid) + 1, 0)).rejects.toThrow('no tile');
  await expect(tileTasks.readCell(store, { version, row: 67, column: 0 })).rejects.toThrow(
    'no cell',
  );
});

test('only a product of many chunks stores an overview, which is the one made on demand', async () => {
  const before = await store.list(zarrFolder(version));
  const written = (chunks) => ({ checksums: { ...Array(chunks).fill('') } });
  expect(gatherOverviews(version, tiling, written(42))).toBeUndefined();
  const overviews = gatherOverviews(version, tiling, written(4200));
  const array = openOutputArray(store, version, tiling, 'Kd');
  for (const chunk of [...(await array.tiles()), 0]) overviews.add(chunk, await array.read(chunk));
  await overviews.write(store);
  const tile = { level: 2, row: 0, column: 0 };
  const tiles = await tileTasks.makeTiles(store, { version, variable: 'Kd', tile });
  expect(Object.keys(tiles)).toEqual(['2-0-0', '2-0-1', '3-0-0']);
  for (const [name, bytes] of Object.entries(tiles))
    expect(await store.get(overviewKey(version, 'Kd', name))).toEqual(bytes);
  expect(await store.list(zarrFolder(version))).toEqual(before);
});
