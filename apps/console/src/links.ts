// The views' addresses.
import { withParams } from './api';

export const runLink = (id: string) => withParams('/run', { id });

export const mapLink = (place: { product: string; sensor: string; grid: string; period: string }) =>
  withParams('/map', {
    product: place.product,
    sensor: place.sensor,
    grid: place.grid,
    period: place.period,
  });

export const newRunLink = (flags: { sensor?: string; period?: string; products?: string }) =>
  withParams('/new', flags);
