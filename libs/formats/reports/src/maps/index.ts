export { landMask } from './land';
export { drawQuicklook, type Caption } from './quicklook';
export * from './raster';

export { MAP_FRAME } from './frame';
export * from './stations';
export * from './swath';
