export type { MapArray, TileValues } from './dataset';
export * from './metadata';
export * from './writer';
export * from './reader';
