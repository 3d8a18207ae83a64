export { landMask } from './land';
export * from './quicklook';
export * from './raster';
