export * from './ioccg';
export * from './noise';
export type { OwnSpectra } from './own-shapes';
export * from './phytoplankton';
export * from './random';
export * from './synthesise';
