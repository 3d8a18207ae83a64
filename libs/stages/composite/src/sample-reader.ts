// Takes a tile's samples from the chunks of a scene that is on the map's own grid.
import { tileSize, tileWindow, type Tiling } from '@nearblue/core/grid';
import { Workspace } from '@nearblue/science/kernels';
import {
  damaged,
  readChunk,
  SPARE_BYTES,
  type Field,
  type RawFile,
} from '@nearblue/satellite/netcdf';
import type { Band, Overlap, SameGridScene } from './same-grid';
import { usableOf, type Samples } from './samples';

const cellsIn = ({ dataset: { chunkShape } }: Band) => chunkShape[0] * chunkShape[1];

/** The parts of a tile's rows or columns that lie in each chunk. */
function* partsOf({ start, end, ahead }: Overlap, from: number, length: number, step: number) {
  const stop = Math.min(end, from + length) + ahead;
  for (let at = Math.max(start, from) + ahead; at < stop; at += step - (at % step)) {
    const inChunk = at % step;
    const cells = Math.min(step - inChunk, stop - at);
    yield { origin: at - inChunk, inChunk, inTile: at - ahead - from, cells };
  }
}

/** Puts a chunk's bytes at an address. It gives how far its high bytes lie on if it is shuffled, or else 0. */
function load(
  space: Workspace,
  address: number,
  files: readonly RawFile[],
  band: Band,
  origin: string,
) {
  const { index, name } = band.dataset;
  const chunk = index.chunks.get(origin);
  if (!chunk) throw damaged('its index of chunks is broken');
  const length = 2 * cellsIn(band);
  const room = Buffer.from(space.buffer, address, length + SPARE_BYTES);
  const bytes = readChunk(files[band.file], chunk, length, name, room);
  if (bytes.buffer !== room.buffer) room.set(bytes);
  return chunk.shuffled ? cellsIn(band) : 0;
}

/** As 16-bit numbers. A range that holds none becomes one that ends before it starts. */
function limitsOf({ fill, least, greatest }: Field): number[] {
  const range = [
    Math.max(-(2 ** 15), Math.ceil(least)),
    Math.min(2 ** 15 - 1, Math.floor(greatest)),
  ];
  return [fill, ...(range[0] <= range[1] ? range : [1, 0])];
}

/**
 * A function that reads a tile of one of some scenes, whose samples last until that scene is read
 * again. Where the first band is empty, the others are not read.
 */
export function sampleReader(
  tiling: Tiling,
  scenes: readonly SameGridScene[],
  space = new Workspace(),
) {
  const [size, { tileWidth }] = [tileSize(tiling), tiling];
  space.top = 0;
  const { findRuns, pickRuns, anyUnusable } = space.kernels;
  const largest = Math.max(0, ...scenes.map(({ bands }) => cellsIn(bands[0])));
  const [chunk, indices] = [space.take(2 * largest + SPARE_BYTES), space.take(4 * size)];
  // Only the pages that are written take up memory.
  const rooms = scenes.map(({ bands }) => ({
    runs: space.take(8 * size),
    values: bands.map(() => space.take(2 * size)),
  }));
  return (index: number, files: readonly RawFile[], tile: number): Samples => {
    const [scene, { runs, values }] = [scenes[index], rooms[index]];
    const { top, left, height, width } = tileWindow(tiling, tile);
    const [first] = scene.bands;
    const [chunkHeight, chunkWidth] = first.dataset.chunkShape;
    let [runCount, count] = [0, 0];
    for (const down of partsOf(scene.rows, top, height, chunkHeight)) {
      for (const across of partsOf(scene.columns, left, width, chunkWidth)) {
        const [origin, fresh] = [[down.origin, across.origin].join(), runs + 8 * runCount];
        let plane = load(space, chunk, files, first, origin);
        const found = findRuns(
          ...[chunk, plane, first.packing.fill, down.cells, across.cells],
          ...[down.inChunk * chunkWidth + across.inChunk, chunkWidth],
          ...[down.inTile * tileWidth + across.inTile, tileWidth, indices, fresh],
        );
        if (found === 0) continue;
        const [picked] = scene.bands.map((band, b) => {
          if (band !== first) plane = load(space, chunk, files, band, origin);
          return pickRuns(chunk, plane, found, indices, fresh, values[b] + 2 * count);
        });
        runCount += found;
        count += picked;
      }
    }
    const packings = scene.bands.map(({ packing }) => packing);
    const samples = {
      runs: new Uint32Array(space.buffer, runs, 2 * runCount),
      bands: packings.map(({ scale, offset }, b) => ({
        values: new Int16Array(space.buffer, values[b], count),
        scale,
        offset,
      })),
    };
    const spoilt = packings.some((packing, b) =>
      anyUnusable(values[b], count, ...limitsOf(packing)),
    );
    return spoilt ? usableOf(samples, packings) : samples;
  };
}
