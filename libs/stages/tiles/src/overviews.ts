// The coarse tiles that are stored with a large product, so that its first view reads no chunk.
import { versionFolder, type Output, type Version, type Written } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { TILES_VERSION } from './pyramid';
import { overviewOf } from './tiles';
import { mapNamed, mapsOf } from './variables';

/** With no more cells than this in a map's chunks, its overview is soon made when it is asked for. */
const FEW_CELLS = 2 ** 24;

export const overviewKey = (version: Version, variable: string, tile: string) =>
  `${versionFolder(version)}/overviews/v${TILES_VERSION}/${variable}/${tile}.f32.gz`;

/** Of the pictured variable, on which the console opens. Any other would cost each run a pass over its chunks. */
export async function writeOverviews(
  store: Store,
  output: Version & Pick<Output, 'picture'>,
  written: Pick<Written, 'chunks'>,
): Promise<void> {
  const { maps } = await mapsOf(store, output);
  const map = mapNamed(maps, output.picture.variable);
  const [, height, width] = map.chunkShape;
  if ((written.chunks / maps.length) * height * width <= FEW_CELLS) return;
  for (const [tile, bytes] of Object.entries(await overviewOf(map)))
    await store.put(overviewKey(output, map.name, tile), bytes);
}
