export * from './flags';
export * from './product';
export * from './screen';
export * from './settings';
export * from './air';
export * from './air-product';
export * from './radiance-product';
export * from './packing';
