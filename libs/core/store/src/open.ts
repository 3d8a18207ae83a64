import { codeOf, InputError } from '@nearblue/errors';
import { diskStore } from './disk';
import { getRecord, putRecord } from './records';
import type { Store } from './store';

export const STORE_MARKER = 'nearblue-store.json';

/** The folders that nearblue keeps beside the marker. Anything else there is the user's. */
export const STORE_FOLDERS = [
  'catalogues',
  'incoming',
  'plans',
  'products',
  'rejections',
  'reports',
  'scenes',
  'simulated',
  'sums',
  'temporal',
];

/** Opens a store for a command, and creates it on first use. */
export async function createStore(location: string): Promise<Store> {
  const store = diskStore(location);
  try {
    if (!(await getRecord(store, STORE_MARKER))) await putRecord(store, STORE_MARKER, {});
  } catch (error) {
    const code = codeOf(error);
    if (!code) throw error;
    throw new InputError(
      `Cannot write a store at ${location} (${code}). Give --store a folder that you can write to.`,
    );
  }
  return store;
}

/** Opens a store for a worker. It never creates one: an absent store means a missing mount. */
export async function openStore(location: string): Promise<Store> {
  const store = diskStore(location);
  if (!(await getRecord(store, STORE_MARKER))) {
    throw new Error(
      `This worker sees no store at ${location}. Mount it at the same path on every worker.`,
    );
  }
  return store;
}
