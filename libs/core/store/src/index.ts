export * from './open';
export * from './pointer';
export * from './records';
export type * from './store';
