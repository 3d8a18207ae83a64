import type { startWorkers as start } from './workers';

export * from './pool';
export * from './server';
export * from './options';
export * from './webhook';
export type { LogEntry } from './runtime';

/** Temporal's worker and the activities are slow to load, and many commands never need them. */
export const loadWorkers = () => import('./workers');

export const startWorkers: typeof start = async (...args) =>
  (await loadWorkers()).startWorkers(...args);
