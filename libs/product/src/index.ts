export * from './flags';
export type * from './product';
export * from './values';
export * from './screen';
export * from './settings';
export * from './ancillary';
export * from './places';
export * from './radiance-model';
export * from './packing';
