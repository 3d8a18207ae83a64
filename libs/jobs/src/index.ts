export * from './files';
export type * from './matchup';
export * from './plan';
export * from './request';
export type * from './tasks';
export type * from './training';
export type * from './radiances';
export * from './operations';
