export { loadH5wasm } from './h5wasm';
export type { ReadPath } from './hdf5';
export * from './open';
export * from './packing';
export { damaged, hasDataSignature, isHdf4 } from './signature';
export { numbersOf, textOf } from './types';
export type { Attributes, NetcdfFile, NetcdfVariable, NumericArray, Region } from './types';
export * from './writing';
