// The cell at a place on the map.
import type { MapCell, MapProduct } from '@nearblue/jobs/api';
import { useState } from 'react';
import { useApi, withParams } from '../api';
import { versionOf } from './tiles';

export type Spot = [lat: number, lon: number];

/** The centre of the cell that holds a spot, with the longitude that the Zarr gives it. */
export function centreAt({ shape }: MapProduct, [lat, lon]: number[]): Spot | undefined {
  const { west, north, stepDeg, width, height } = shape;
  const row = Math.floor((north - lat) / stepDeg);
  const column = Math.floor(((((lon - west) % 360) + 360) % 360) / stepDeg);
  return row >= 0 && row < height && column < width
    ? [north - (row + 0.5) * stepDeg, west + (column + 0.5) * stepDeg]
    : undefined;
}

/** One request at a time, however fast the pointer moves. The last answer stays until the next. */
export function useCell(product: MapProduct | undefined, spot: Spot | undefined) {
  const wanted =
    product &&
    spot &&
    withParams('/maps/cell', { ...versionOf(product), lat: spot[0], lon: spot[1] });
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
