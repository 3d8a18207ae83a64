export { damagedProduct, isMap } from './arrays';
export type { ArrayType, ArrayValues, Chunk, SeekableArray, StoredArray } from './arrays';
export type { MapArray, TileValues } from './dataset';
export * from './metadata';
export { round } from './precision';
export * from './writer';
export * from './reader';
