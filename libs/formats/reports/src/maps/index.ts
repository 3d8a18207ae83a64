export { landMask } from './land';
export * from './quicklook';
export * from './raster';

export { MAP_FRAME } from './frame';
export * from './stations';
