// Products of ancillary data, at the cells of tiles.
import type { AncillarySpan, Output } from '@nearblue/jobs';
import { contains, type DayRange } from '@nearblue/core/periods';
import type { Retrieved } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { meanOfSpans, sampleGrid } from '@nearblue/ancillary';
import { coordinatesOf } from './tile-places';

export interface SampleRequest {
  tile: number;
  cells: Uint32Array;
  /** Left out, the whole period. */
  days?: readonly DayRange[];
  /** Left out, all of them. */
  variables?: readonly string[];
}

/** Gives a product's mean over some days. That of the whole period is worked out once. */
export function openAncillary(
  store: Store,
  {
    period,
    tiling,
    spans: known,
  }: Pick<Output, 'period' | 'tiling'> & { spans: readonly AncillarySpan[] },
) {
  const distinct = [...new Map(known.map((span) => [span.key, span])).values()];
  const wholes = new Map<string, Retrieved>();
  return async (
    product: string,
    { tile, cells, days = period.ranges, variables }: SampleRequest,
  ): Promise<Retrieved> => {
    const all = distinct.filter((span) => span.product === product);
    const spans = all.filter((span) => days.some((range) => contains(range, span.days)));
    const isWhole = spans.length === all.length;
    const mean = (isWhole ? wholes.get(product) : undefined) ?? (await meanOfSpans(store, spans));
    if (isWhole) wholes.set(product, mean);
    const values = Object.entries(mean.values).filter(
      ([name]) => variables?.includes(name) ?? true,
    );
    return sampleGrid(
      { flags: mean.flags, values: Object.fromEntries(values) },
      coordinatesOf(tiling, tile, cells, 'lat'),
      coordinatesOf(tiling, tile, cells, 'lon'),
    );
  };
}
