export * from './calibrate';
export * from './merge';
export * from './retrieve';
export { tilingOf } from './sensor-tile';
export * from './writer';
