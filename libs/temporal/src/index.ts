export * from './embedded';
export { checkHash, fetchCondaProgram } from './fetch';
export { findTemporal, installedTemporal } from './program';
export * from './search-attributes';
