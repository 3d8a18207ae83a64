export * from './blocks';
export { forEachSharedRun, slabsOf } from './boxes';
export { loadH5wasm } from './h5wasm';
export type { ReadPath } from './hdf5';
export * from './open';
export * from './packing';
export { firstFrom, indicesWithout } from './sparse';
export { damaged, hasDataSignature, isHdf4, packagingOf, readHead, truncated } from './signature';
export * from './time';
export { isPlaceholder, numbersOf, product, textOf, wholeOf } from './types';
export type {
  Attribute,
  Attributes,
  NetcdfFile,
  NetcdfVariable,
  NumericArray,
  Region,
} from './types';
export * from './view';
export * from './writing';
export type { ChunkedDataset } from './chunk-index';
export { readAt, type RawFile } from './raw-file';
export { readChunk } from './chunk-reader';
export { inflate, SPARE_BYTES } from './inflate';
