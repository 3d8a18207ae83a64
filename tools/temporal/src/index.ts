export * from './embedded';
export { findTemporal } from './program';
export * from './search-attributes';
