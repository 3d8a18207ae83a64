export { textOf } from './body';
export * from './download';
export * from './rate-limit';
export * from './http';
export * from './persist';
export * from './s3-source';
export { TransientError } from './transient';
