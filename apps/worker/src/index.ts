export * from './pool';
export * from './server';
export * from './webhook';
export * from './workers';
export type { LogEntry } from './runtime';
