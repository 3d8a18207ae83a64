import type { Store } from '@nearblue/store';

/** A stage's work as plain functions, which know nothing of Temporal or of threads. */
export type Tasks = Record<
  string,
  (store: Store, input: never, context: never) => Promise<unknown>
>;

/** The same functions as a workflow calls them: the store is named, not opened. */
export type Activities<T extends Tasks> = {
  [Name in keyof T]: (store: string, input: Parameters<T[Name]>[1]) => ReturnType<T[Name]>;
};
