export * from './embedded';
export { findTemporal, installedTemporal } from './program';
export * from './search-attributes';
