import { rowWeight, tilesDown, type Tiling } from '@nearblue/core/grid';
import { zarrFolder, type Coverage, type Version } from '@nearblue/jobs';
import { landMask } from '@nearblue/reports/maps';
import type { Store } from '@nearblue/store';
import { SOURCES } from './describe';
import { openMaps } from './stored';
import { zoneOf } from './merge';

/** By area, of all the map's sea, whether or not it was lit. */
export async function coverageOf(store: Store, map: Version, tiling: Tiling): Promise<Coverage> {
  const maps = await openMaps(store, zarrFolder(map));
  const areas = [0, 0, 0];
  for (let tileRow = 0; tileRow < tilesDown(tiling); tileRow++) {
    const zone = zoneOf(tiling, tileRow);
    const { top, left, height, width, rows } = zone;
    const [source, land] = [await maps.read('source', zone), await landMask(rows)];
    for (let row = top, cell = 0; row < top + height; row++) {
      const weight = rowWeight(row, rows);
      for (let column = left; column < left + width; column++, cell++)
        if (!land[row * 2 * rows + (column % (2 * rows))]) areas[source[cell]] += weight;
    }
  }
  const sea = areas[0] + areas[1] + areas[2] || 1;
  return {
    standard: areas[SOURCES.standard_retrieval] / sea,
    merged: (areas[SOURCES.standard_retrieval] + areas[SOURCES.from_radiances]) / sea,
  };
}
