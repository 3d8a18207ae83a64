// The cells of a tile that a scene on the map's own grid has data for.
import { tileWindow, type Tiling } from '@nearblue/grid';
import { damaged, readChunk, type Field, type RawFile } from '@nearblue/netcdf';
import { findFilled, pickValues, type Found, type Shorts } from './chunk-scan';
import type { Band, Overlap, SameGridScene } from './same-grid';

/** The cells of one chunk that lie in a tile. A slot of -1 is a cell that is unusable in some band. */
export interface Samples {
  slots: Int32Array;
  bands: { values: Int16Array; packing: Field }[];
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

function shortsAt(files: readonly RawFile[], { file, dataset }: Band, origin: string): Shorts {
  const [height, width] = dataset.chunkShape;
  const chunk = dataset.index.chunks.get(origin);
  if (!chunk) throw damaged('its index of chunks is broken');
  const bytes = readChunk(files[file], chunk, 2 * height * width, dataset.name);
  return { bytes, shuffled: chunk.shuffled, width };
}

/** Where a chunk of the first band is empty, the other bands are not read. `scratch` has a tile's size. */
export function* samplesOf(
  { rows, columns, bands, files }: SameGridScene & { files: readonly RawFile[] },
  tiling: Tiling,
  tile: number,
  scratch: Found,
): Generator<Samples> {
  const [{ top, left, height, width }, { tileWidth }] = [tileWindow(tiling, tile), tiling];
  const [first] = bands;
  const [chunkHeight, chunkWidth] = first.dataset.chunkShape;
  for (const down of partsOf(rows, top, height, chunkHeight)) {
    for (const across of partsOf(columns, left, width, chunkWidth)) {
      const origin = [down.origin, across.origin].join();
      const chunk = shortsAt(files, first, origin);
      const count = findFilled(
        chunk,
        first.packing.fill,
        { top: down.inChunk, left: across.inChunk, height: down.cells, width: across.cells },
        { firstSlot: down.inTile * tileWidth + across.inTile, tileWidth },
        scratch,
      );
      if (count === 0) continue;
      const found = { indices: scratch.indices, slots: scratch.slots.slice(0, count) };
      yield {
        slots: found.slots,
        bands: bands.map((band) => ({
          values: pickValues(
            band === first ? chunk : shortsAt(files, band, origin),
            band.packing,
            found,
          ),
          packing: band.packing,
        })),
      };
    }
  }
}
