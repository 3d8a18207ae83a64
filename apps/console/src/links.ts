// The views' addresses.
import type { Flags } from '@nearblue/jobs/api';
import { withParams } from './api';

export const runLink = (id: string) => withParams('/run', { id });

export const mapLink = (place: { product: string; sensor: string; grid: string; period: string }) =>
  withParams('/map', {
    product: place.product,
    sensor: place.sensor,
    grid: place.grid,
    period: place.period,
  });

export const recordLink = (name: string) => withParams('/record', { name });

export const newRunLink = (flags: Flags) => withParams('/new', flags);
