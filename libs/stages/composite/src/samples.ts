// The cells of a tile that a scene on the map's own grid has data for.
import { tileSize, tileWindow, type Tiling } from '@nearblue/grid';
import type { Workspace } from '@nearblue/kernels';
import { damaged, readChunk, type Field, type RawFile } from '@nearblue/netcdf';
import type { Band, Overlap, SameGridScene } from './same-grid';

/** The cells of one chunk that lie in a tile. `slots` and `values` are addresses in a workspace. */
export interface Samples {
  count: number;
  /** A slot of -1 is a cell that is unusable in some band. */
  slots: number;
  bands: { values: number; packing: Field }[];
}

/** Room for a chunk's bytes, and for the indices of a tile's cells in it. */
export interface Scratch {
  chunk: number;
  indices: number;
}

type OpenScene = SameGridScene & { files: readonly RawFile[] };

const cellsIn = ({ dataset: { chunkShape } }: Band) => chunkShape[0] * chunkShape[1];

/** Frees all of a workspace, and takes the room in which some scenes are read. */
export function startTile(
  space: Workspace,
  scenes: readonly SameGridScene[],
  tiling: Tiling,
): Scratch {
  space.top = 0;
  const largest = Math.max(...scenes.map(({ bands }) => cellsIn(bands[0])));
  return { chunk: space.take(2 * largest), indices: space.take(4 * tileSize(tiling)) };
}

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
function load(space: Workspace, address: number, { files }: OpenScene, band: Band, origin: string) {
  const { index, name } = band.dataset;
  const chunk = index.chunks.get(origin);
  if (!chunk) throw damaged('its index of chunks is broken');
  new Uint8Array(space.buffer).set(
    readChunk(files[band.file], chunk, 2 * cellsIn(band), name),
    address,
  );
  return chunk.shuffled ? cellsIn(band) : 0;
}

/** Kernels take whole numbers. */
const limitsOf = ({ fill, least, greatest }: Field) =>
  [fill, Math.ceil(least), Math.floor(greatest)].map((limit) =>
    Math.max(-(2 ** 16), Math.min(2 ** 16, limit)),
  );

/** Where a chunk of the first band is empty, the other bands are not read. */
export function* samplesOf(
  space: Workspace,
  { chunk, indices }: Scratch,
  scene: OpenScene,
  tiling: Tiling,
  tile: number,
): Generator<Samples> {
  const { findFilled, pickValues } = space.kernels;
  const [{ top, left, height, width }, { tileWidth }] = [tileWindow(tiling, tile), tiling];
  const [first] = scene.bands;
  const [chunkHeight, chunkWidth] = first.dataset.chunkShape;
  for (const down of partsOf(scene.rows, top, height, chunkHeight)) {
    for (const across of partsOf(scene.columns, left, width, chunkWidth)) {
      const origin = [down.origin, across.origin].join();
      let plane = load(space, chunk, scene, first, origin);
      const slots = space.take(4 * down.cells * across.cells);
      const count = findFilled(
        ...[chunk, plane, first.packing.fill, down.cells, across.cells],
        ...[down.inChunk * chunkWidth + across.inChunk, chunkWidth],
        ...[down.inTile * tileWidth + across.inTile, tileWidth, indices, slots],
      );
      // The slots that were not needed are given back.
      space.top = slots;
      if (count === 0) continue;
      space.take(4 * count);
      const bands = scene.bands.map((band) => {
        if (band !== first) plane = load(space, chunk, scene, band, origin);
        const values = space.take(2 * count);
        pickValues(chunk, plane, ...limitsOf(band.packing), count, indices, slots, values);
        return { values, packing: band.packing };
      });
      yield { count, slots, bands };
    }
  }
}
