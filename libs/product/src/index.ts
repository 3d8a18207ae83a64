export * from './flags';
export * from './product';
export * from './screen';
export * from './settings';
export * from './air';
export * from './ancillary-inputs';
export * from './radiance-model';
export * from './packing';
