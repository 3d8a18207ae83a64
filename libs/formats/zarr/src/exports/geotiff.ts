// A cloud-optimised GeoTIFF, with a float32 band for each variable and period.
import { open, rm, type FileHandle } from 'node:fs/promises';
import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { InputError } from '@nearblue/core/errors';
import { boundsOf, stepDeg } from '@nearblue/core/grid';
import { nameRange } from '@nearblue/core/periods';
import { readHead } from '@nearblue/satellite/netcdf';
import { isMap, type StoredArray } from '../index';
import { bytesOf, DEFLATE_LEVEL, type Contents, type ExportFormat } from './format';
import { headerOf, TILE, WRITER, WRITER_AT, type Image } from './tiff';

/** TIFF counts them in 16 bits. */
const MAX_BANDS = 65_535;
/** The layers of one chunk are held together, at four bytes a cell. */
const MAX_CELLS_HELD = 2 ** 29;

interface Band {
  width: number;
  height: number;
  values: Float32Array;
}

/** A map's layers in turn. Its chunks come layer by layer, or a few layers at a time. */
async function* layersOf(array: StoredArray): AsyncGenerator<Band> {
  const [[layers, height, width], [depth, rows, columns]] = [array.shape, array.chunkShape].map(
    (shape) => (shape.length === 2 ? [1, ...shape] : shape),
  );
  const held = Array.from(
    { length: Math.min(depth, layers) },
    () => new Float32Array(height * width),
  );
  let done = 0;
  for await (const { index, values } of array.chunks()) {
    const [top, left] = [index[index.length - 2] * rows, index[index.length - 1] * columns];
    for (const [layer, into] of held.entries())
      for (let row = 0; row < Math.min(rows, height - top); row++) {
        const from = (layer * rows + row) * columns;
        into.set(
          values.subarray(from, from + Math.min(columns, width - left)),
          (top + row) * width + left,
        );
      }
    if (top + rows < height || left + columns < width) continue;
    for (const values of held.slice(0, layers - done)) yield { width, height, values };
    done += depth;
  }
}

/** Each cell is the mean of those of its four that have a value, or for counts and flags the first. */
function halved({ width, height, values }: Band, isCategorical: boolean): Band {
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const [totals, counts] = [0, 1].map(() => new Float32Array(half.width * half.height));
  const step = isCategorical ? 2 : 1;
  for (let row = 0; row < height; row += step)
    for (let column = 0; column < width; column += step) {
      const value = values[row * width + column];
      if (Number.isNaN(value)) continue;
      const to = (row >> 1) * half.width + (column >> 1);
      totals[to] += value;
      counts[to]++;
    }
  for (let i = 0; i < totals.length; i++) totals[i] /= counts[i];
  return { ...half, values: totals };
}

function* tileRowsOf({ width, height, values }: Band): Generator<Float32Array[]> {
  for (let top = 0; top < height; top += TILE)
    yield Array.from({ length: Math.ceil(width / TILE) }, (_, across) => {
      const [tile, left] = [new Float32Array(TILE * TILE).fill(NaN), across * TILE];
      for (let row = 0; row < Math.min(TILE, height - top); row++) {
        const from = (top + row) * width + left;
        tile.set(values.subarray(from, from + Math.min(TILE, width - left)), row * TILE);
      }
      return tile;
    });
}

const asText = (attributes: Contents['attributes']) =>
  Object.fromEntries(
    Object.entries(attributes)
      .filter(([name]) => !['coordinates', 'grid_mapping', 'proj:epsg', 'units'].includes(name))
      .map(([name, value]) => [name, [value].flat().join(' ')]),
  );

/** What tells a map's layers apart: their periods, or else their places from 1. */
async function labelsOf({ shape, dimensions }: StoredArray, { arrays }: Contents) {
  if (shape.length === 2 || shape[0] === 1) return [''];
  const bounds = arrays.find(({ name }) => dimensions[0] === 'time' && name === 'time_bnds');
  const edges: number[] = [];
  for await (const { values } of bounds?.chunks() ?? []) edges.push(...values);
  return Array.from({ length: shape[0] }, (_, i) =>
    bounds ? `_${nameRange({ first: edges[2 * i], last: edges[2 * i + 1] - 1 })}` : `_${i + 1}`,
  );
}

async function describe(contents: Contents, maps: readonly StoredArray[]) {
  const { grid, attributes } = contents;
  const bands = [];
  for (const map of maps) {
    const { name, attributes: own, shape, chunkShape } = map;
    if (
      Math.min(shape[0], chunkShape[0]) * grid.height * grid.width > MAX_CELLS_HELD &&
      shape.length > 2
    )
      throw new InputError(`${name} is too large for GeoTIFF in one piece. Add --period.`);
    for (const label of await labelsOf(map, contents))
      bands.push({
        name: name + label,
        units: own.units as string | undefined,
        attributes: asText(own),
      });
  }
  if (bands.length > MAX_BANDS)
    throw new InputError(
      `That is ${bands.length} bands, and a GeoTIFF holds ${MAX_BANDS}. Add --variables or --period.`,
    );
  const [west, , , north] = boundsOf(grid);
  return { west, north, stepDeg: stepDeg(grid), attributes: asText(attributes), bands };
}

/** The tiles are made band by band, but must lie level by level, so each level waits in a file of its own. */
async function write(path: string, contents: Contents): Promise<void> {
  const maps = contents.arrays.filter(isMap);
  const about = await describe(contents, maps);
  const levels: (Image & { file: FileHandle })[] = [];
  async function add(band: Band, level: number, isCategorical: boolean) {
    const { width, height } = band;
    levels[level] ??= { width, height, tileBytes: [], file: await open(`${path}.${level}`, 'w+') };
    for (const tiles of tileRowsOf(band)) {
      const packed = await Promise.all(
        tiles.map((tile) => promisify(deflate)(bytesOf(tile), { level: DEFLATE_LEVEL })),
      );
      levels[level].tileBytes.push(...packed.map(({ length }) => length));
      await levels[level].file.appendFile(Buffer.concat(packed));
    }
    if (Math.max(width, height) > TILE)
      await add(halved(band, isCategorical), level + 1, isCategorical);
  }
  const out = await open(path, 'w');
  try {
    for (const map of maps)
      for await (const band of layersOf(map)) await add(band, 0, map.type !== 'float32');
    await out.appendFile(headerOf(levels, about));
    for (const { file } of levels.toReversed())
      for await (const bytes of file.createReadStream({ start: 0, highWaterMark: 2 ** 22 }))
        await out.appendFile(bytes as Buffer);
  } finally {
    for (const file of [out, ...levels.map((level) => level.file)]) await file.close();
    for (const level of levels.keys()) await rm(`${path}.${level}`, { force: true });
  }
}

export const GEOTIFF: ExportFormat = {
  name: 'geotiff',
  title: 'GeoTIFF',
  endings: ['.tif', '.tiff'],
  write,
  wrote: (path) => Promise.resolve().then(() => readHead(path).text.startsWith(WRITER, WRITER_AT)),
};
