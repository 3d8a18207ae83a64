export { damagedProduct, isMap } from './arrays';
export type { ArrayType, ArrayValues, Chunk, StoredArray } from './arrays';
export type { MapArray, TileValues } from './dataset';
export * from './metadata';
export * from './writer';
export * from './reader';
