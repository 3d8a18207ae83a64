// The cell at a place on the map.
import { nearestCell, type MapGrid } from '@nearblue/core/grid';
import type { MapCell, MapData } from '@nearblue/jobs/api';
import { useState } from 'react';
import { useApi, withParams } from '../api';

export type Spot = [lat: number, lon: number];

const finders = new WeakMap<MapGrid, ReturnType<typeof nearestCell>>();

/** The centre of the cell that xarray takes for a spot, with the longitude that the Zarr gives it. */
export function centreAt({ cells }: MapData, [lat, lon]: number[]): Spot | undefined {
  if (!finders.has(cells)) finders.set(cells, nearestCell(cells));
  const cell = finders.get(cells)?.(lat, lon);
  return cell && [cell.lat, cell.lon];
}

/** One request at a time, however fast the pointer moves. The last answer stays until the next. */
export function useCell(product: MapData | undefined, spot: Spot | undefined) {
  const wanted =
    product &&
    spot &&
    withParams(`${product.route.path}/cell`, {
      ...product.route.params,
      lat: spot[0],
      lon: spot[1],
    });
  const [asked, setAsked] = useState(wanted);
  const { data, error, isFetching } = useApi<MapCell>(asked, { keep: true });
  const [shown, setShown] = useState<{ cell: MapCell; path?: string }>();
  if (!isFetching && asked && data && (data !== shown?.cell || asked !== shown.path))
    setShown({ cell: data, path: asked });
  if (!isFetching && asked !== wanted) setAsked(wanted);
  // Another version's values must never stand under this one's name.
  const own = product && wanted && shown?.path?.includes(`version=${product.key}&`);
  return { cell: own ? shown?.cell : undefined, error, settled: shown?.path === wanted };
}
