import type { Tiling } from '@nearblue/core/grid';
import { extentOf, isClimatology, type Period } from '@nearblue/core/periods';
import type { MapVariable } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { suitsBlosc } from './blosc';
import { groupFiles, mapArray, timeArrays, type GroupDescription } from './group';

export interface DatasetDescription extends Pick<GroupDescription, 'attributes'> {
  tiling: Tiling;
  period: Period;
  variables: readonly MapVariable[];
}

/** Makes a folder of chunks into a Zarr v3 group. */
export async function writeGroup(store: Store, folder: string, group: GroupDescription) {
  for (const [name, bytes] of await groupFiles(group)) await store.put(`${folder}/${name}`, bytes);
}

/** The same for the maps of one period. */
export function writeMetadata(
  store: Store,
  folder: string,
  { tiling, period, variables, attributes }: DatasetDescription,
): Promise<void> {
  const [{ grid, tileHeight, tileWidth }, [{ first, last }]] = [tiling, period.ranges];
  const boundsAs = isClimatology(period) ? 'climatology' : 'bounds';
  return writeGroup(store, folder, {
    grid,
    axes: timeArrays([(first + last + 1) / 2], [first, extentOf(period).last + 1], { boundsAs }),
    maps: variables.map((one) => ({
      ...mapArray(one, grid, { time: 1 }, [1, tileHeight, tileWidth]),
      // GDAL follows `grid_mapping` only from the group, and STAC readers open the array itself.
      attributes: { ...one.attributes, grid_mapping: 'crs', 'proj:epsg': 4326 },
      inBlosc: suitsBlosc(one.type, tileHeight * tileWidth),
    })),
    attributes,
  });
}
