export * from './kd';
export * from './qaa';
export * from './reflectance';
export * from './spectrum';
export * from './water';
export { sampleAt, type Measured } from './measured';
export * from './quality';
export * from './resample';
export * from './solar';
