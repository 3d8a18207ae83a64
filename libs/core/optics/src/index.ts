export * from './kd';
export * from './qaa';
export * from './reflectance';
export * from './spectrum';
export * from './water';
