// Stores that may be read and not written.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, InputError, messageOf } from '@nearblue/core/errors';
import { INCOMING } from './files';
import { STORE_MARKER } from './marker';
import { memoryStore } from './memory';
import { locationOf } from './paths';
import { isS3 } from './s3-client';
import type { Store } from './store';

const DENIED = ['EACCES', 'EROFS', 'EPERM'];

class ReadOnlyError extends InputError {}

const readOnly = (location: string, cause: string) =>
  new ReadOnlyError(
    `Cannot write a store at ${location} (${cause}), and this command has to. Get the right to write there, or give --store a copy.`,
  );

const nearestExisting = (path: string): string =>
  existsSync(path) ? path : nearestExisting(dirname(path));

/** Throws unless all those paths below a store's local folder can be written or made. */
export function requireWritableBelow(folder: string, names: readonly string[]): void {
  for (const path of names.map((name) => nearestExisting(join(folder, name))))
    try {
      accessSync(path, constants.W_OK);
    } catch (error) {
      throw readOnly(folder, `${codeOf(error) ?? ''}${path === folder ? '' : ` at ${path}`}`);
    }
}

/** Refuses at once a store that cannot be written. It changes nothing, and a full disk passes, for `gc`. */
export async function requireWritable(store: Store): Promise<void> {
  const location = locationOf(store);
  if (!isS3(location)) {
    requireWritableBelow(location, [INCOMING, 'plans', 'products']);
    return;
  }
  const marker = await store.get(STORE_MARKER);
  if (!marker) return;
  // S3 checks the right to write before the condition, which cannot hold.
  await store.putIf(STORE_MARKER, marker, undefined).catch((error: unknown) => {
    throw error instanceof InputError && messageOf(error).includes('refused access')
      ? readOnly(location, 'the server refused access to these AWS credentials')
      : error;
  });
}

export const isReadOnly = (store: Store) =>
  requireWritable(store).then(
    () => false,
    (error: unknown) => {
      if (error instanceof ReadOnlyError) return true;
      throw error;
    },
  );

/** A denial that was met further inside a store's local folder, in the user's terms. Any other error is left as it is. */
export function asDenial(error: unknown, folder: string): unknown {
  // An error that has crossed a thread keeps its path only in its message.
  if (!DENIED.includes(codeOf(error) ?? '') || !messageOf(error).includes(folder)) return error;
  return new InputError(
    `The store at ${folder} denies access (${messageOf(error)}). Get the right to read and write there, or give --store a copy.`,
  );
}

/** For looking and planning, which note down what they find. On a read-only store, memory takes the notes. */
export function forReading(store: Store): Store {
  const notes = memoryStore(store.localFolder);
  let asking: Promise<boolean> | undefined;
  const target = async () => ((await (asking ??= isReadOnly(store))) ? notes : store);
  return {
    ...store,
    get: async (key) => (await notes.get(key)) ?? store.get(key),
    has: async (key) => (await notes.has(key)) || store.has(key),
    put: async (key, bytes) => (await target()).put(key, bytes),
  };
}
