export { isMap } from './arrays';
export * from './checked';
export type { ArrayType, ArrayValues, Chunk, SeekableArray, StoredArray } from './arrays';
export type { TileValues } from './chunks';
export { compress, decompress } from './zstd';
export * from './metadata';
export { round } from './precision';
export * from './writer';
export * from './reader';
