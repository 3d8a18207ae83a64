import { join } from 'node:path';
import { cachePath } from '@nearblue/core/assets';
import { codeOf, InputError } from '@nearblue/core/errors';
import { customEndpoint, isS3, parseS3 } from './s3-client';
import { diskStore } from './disk';
import { keyOf } from './keys';
import { isStore, STORE_MARKER } from './marker';
import { requireWritable } from './read-only';
import { putRecord } from './records';
import { s3Store } from './s3';
import type { Store } from './store';

/** The folders that nearblue keeps beside the marker. Anything else there is the user's. */
export const STORE_FOLDERS = [
  'atmosphere',
  'catalogues',
  'fetched',
  'gates',
  'incoming',
  'models',
  'plans',
  'products',
  'records',
  'rejections',
  'reports',
  'scenes',
  'simulated',
  'spectra',
  'stac',
  'status',
  'sums',
  'temporal',
  'training',
];

/** A store on disk is its own local folder. One on S3 has a folder in the cache. */
export function localFolderOf(location: string): string {
  if (!isS3(location)) return location;
  return join(cachePath(), 'stores', keyOf({ ...parseS3(location), endpoint: customEndpoint() }));
}

/** The store at a folder or an `s3://` address, whether or not anything is there. */
export async function storeAt(location: string): Promise<Store> {
  return isS3(location) ? s3Store(parseS3(location), localFolderOf(location)) : diskStore(location);
}

/** A system error on writing a store, in the user's terms. Any other error is left as it is. */
export function asUnwritable(error: unknown, location: string): unknown {
  const code = codeOf(error);
  if (!code) return error;
  return new InputError(
    `Cannot write a store at ${location} (${code}). Give --store a folder that you can write to.`,
  );
}

/** Opens a store for a command, and creates it on first use. `writes` is unset where only other processes will. */
export async function createStore(location: string, { writes = true } = {}): Promise<Store> {
  const store = await storeAt(location);
  try {
    if (!(await isStore(store))) await putRecord(store, STORE_MARKER, {});
    else if (writes) await requireWritable(store);
  } catch (error) {
    throw asUnwritable(error, location);
  }
  return store;
}

/** Opens a store for a command that has no use for a new one. */
export async function existingStore(location: string, { writes = false } = {}): Promise<Store> {
  const store = await storeAt(location);
  if (!(await isStore(store)))
    throw new InputError(`There is no store at ${location}. Check --store and NEARBLUE_STORE.`);
  if (writes) await requireWritable(store);
  return store;
}

/** Opens a store for a worker. It never creates one: an absent store means a missing mount. */
export async function openStore(location: string): Promise<Store> {
  const store = await storeAt(location);
  if (!(await isStore(store))) {
    const advice = isS3(location)
      ? 'Give every worker the same AWS_ENDPOINT_URL.'
      : 'Mount it at the same path on every worker. If it has moved, cancel its open runs, and make each schedule again with "nearblue schedule create --replace".';
    throw new Error(`This worker sees no store at ${location}. ${advice}`);
  }
  return store;
}
