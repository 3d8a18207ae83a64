// The file that says that a folder is a store, and of which format.
import { InputError } from '@nearblue/core/errors';
import { decodeRecord, FORMAT_VERSION, putRecord } from './records';
import type { Store } from './store';

export const STORE_MARKER = 'nearblue-store.json';

function versionIn(bytes: Uint8Array): number {
  return Number(/"formatVersion": *(\d+)/.exec(Buffer.from(bytes).toString())?.[1]);
}

/** Every run leaves a plan or its server's signature, under a name that no other program gives. */
async function hasBeenUsed(store: Store): Promise<boolean> {
  const hasKey = (names: string[]) =>
    names.some((name) => /(^|\/)[0-9a-f]{20}(\.json)?$/.test(name));
  return hasKey(await store.list('gates/servers')) || hasKey(await store.folders('plans'));
}

/** A marker that is damaged or lost is written again, where that is allowed. */
export async function isStore(store: Store): Promise<boolean> {
  const bytes = await store.get(STORE_MARKER);
  if (bytes && versionIn(bytes) > FORMAT_VERSION)
    throw new InputError(
      `${store.locate(STORE_MARKER)} has format version ${versionIn(bytes)}, and this nearblue reads version ${FORMAT_VERSION}. ` +
        'Upgrade nearblue, or use another --store. If no later release has used this store, the file is damaged: delete it.',
    );
  if (bytes && isWhole(store, bytes)) return true;
  if (!bytes && !(await hasBeenUsed(store).catch(() => false))) return false;
  await putRecord(store, STORE_MARKER, {}).catch(() => undefined);
  return true;
}

function isWhole(store: Store, bytes: Uint8Array): boolean {
  try {
    decodeRecord(store, STORE_MARKER, bytes);
    return true;
  } catch {
    return false;
  }
}
