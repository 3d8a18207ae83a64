// The coarse tiles that are stored with a large product, so that its first view reads no chunk.
import { tileSize, tileWindow, type Tiling } from '@nearblue/core/grid';
import { versionFolder, type Output, type Version, type Written } from '@nearblue/jobs';
import { asAbsent, checking, readChecksums, type Store } from '@nearblue/store';
import type { TileValues } from '@nearblue/zarr';
import { OVERVIEW_LEVEL, sizeAt, TILES_VERSION } from './pyramid';
import { addChunk, emptySums } from './reduce';
import { overviewOf } from './tiles';
import { asFloats, isCategorical } from './variables';

/** With no more cells than this in a map's chunks, its overview is soon made when it is asked for. */
const FEW_CELLS = 2 ** 24;

export const overviewKey = (version: Version, variable: string, tile: string) =>
  `${versionFolder(version)}/overviews/v${TILES_VERSION}/${variable}/${tile}.f32.gz`;

/** Nothing, where it is not stored or is damaged, and so must be made from the chunks. */
export async function storedOverview(
  store: Store,
  version: Version,
  variable: string,
  tile: string,
) {
  const [folder, key] = [versionFolder(version), overviewKey(version, variable, tile)];
  const checksums = await readChecksums(store, folder);
  return (checksums ? checking(store, folder, checksums) : store).get(key).catch(asAbsent(store));
}

export interface Overviews {
  /** Takes a chunk, unless it has had it already. */
  add(tile: number, values: TileValues): void;
  write(store: Store): Promise<void>;
}

/**
 * Of the pictured variable, on which the console opens, and whose chunks are read anyway. Any other
 * would cost each run a pass. Nothing, for a small product.
 */
export function gatherOverviews(
  output: Version & Pick<Output, 'picture' | 'variables'>,
  tiling: Tiling,
  written: Pick<Written, 'checksums'>,
): Overviews | undefined {
  const { grid, tileHeight: height, tileWidth: width } = tiling;
  const map = output.variables.find(({ name }) => name === output.picture.variable);
  const chunks = Object.keys(written.checksums).length;
  if (!map || (chunks / output.variables.length) * tileSize(tiling) <= FEW_CELLS) return undefined;
  const sums = emptySums(sizeAt(grid, OVERVIEW_LEVEL), isCategorical(map));
  const added = new Set<number>();
  return {
    add(tile, values) {
      if (added.has(tile)) return;
      added.add(tile);
      const place = { ...tileWindow(tiling, tile), height, width };
      addChunk(sums, OVERVIEW_LEVEL, grid, asFloats(values, map.fill), place);
    },
    async write(store) {
      const tiles = await overviewOf(grid, map.attributes.units, sums);
      for (const [tile, bytes] of Object.entries(tiles))
        await store.put(overviewKey(output, map.name, tile), bytes);
    },
  };
}
