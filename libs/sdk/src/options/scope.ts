// Where a job's files come from, and which cells it makes.
import type { Bbox } from '@nearblue/core/grid';
import type { Settings } from '@nearblue/jobs';
import type { Scope } from '@nearblue/jobs/api';

/** Less the noise that arithmetic has added to what was typed. */
export const asTyped = (value: number) => Number(value.toFixed(10));

const formatBbox = ([west, south, east, north]: Bbox) =>
  [west, south, east > 180 && east - west < 360 ? east - 360 : east, north].map(asTyped).join();

export const scopeOf = ({
  source,
  resolution,
  bbox,
}: Pick<Settings, 'source' | 'resolution' | 'bbox'>): Scope => ({
  source,
  resolution,
  bbox: bbox && formatBbox(bbox),
});
