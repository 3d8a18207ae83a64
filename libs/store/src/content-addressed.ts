// Objects that are named for a hash of their bytes, which is then their checksum too.
import { posix } from 'node:path';
import { asAbsent, damaged, getChecked } from './checksums';
import { keyOf, tagOf } from './keys';
import type { Store } from './store';

const nameOf = (bytes: Uint8Array) => keyOf([tagOf(bytes)]);

export async function getByContent(store: Store, key: string): Promise<Uint8Array> {
  const bytes = await getChecked(store, key, undefined);
  if (nameOf(bytes) === posix.parse(key).name) return bytes;
  throw damaged(store, key, 'its checksum does not match');
}

/** Gives the object's key. A damaged copy is replaced. */
export async function putByContent(
  store: Store,
  folder: string,
  ending: string,
  bytes: Uint8Array,
): Promise<string> {
  const key = `${folder}/${nameOf(bytes)}.${ending}`;
  const isStored =
    (await store.has(key)) && (await getByContent(store, key).catch(asAbsent(store)));
  if (!isStored) await store.put(key, bytes);
  return key;
}
