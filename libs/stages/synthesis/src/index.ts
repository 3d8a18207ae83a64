export * from './ioccg';
export * from './phytoplankton';
export * from './random';
export * from './synthesise';
