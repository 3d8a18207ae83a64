export * from './files';
export * from './plan';
export * from './request';
export type * from './tasks';
