// A single file in another program's format has its checksum in a hidden record beside it.
import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { crc32 } from 'node:zlib';
import { asAbsent, checksumOf, damaged, formatChecksum, type Checked } from './checksums';
import { getRecord, putRecord } from './records';
import type { Store } from './store';

const SIDECAR = /\/\.([^/]+)\.checksum$/;
const sidecarKey = (key: string) => `${posix.dirname(key)}/.${posix.basename(key)}.checksum`;

/** The key of a sidecar's file. Any other key stays as it is. */
export const withoutSidecar = (key: string) => key.replace(SIDECAR, '/$1');

async function checksumOfFile(path: string): Promise<string> {
  let [crc, size] = [0, 0];
  for await (const part of createReadStream(path, {
    highWaterMark: 2 ** 20,
  }) as AsyncIterable<Buffer>)
    [crc, size] = [crc32(part, crc), size + part.length];
  return formatChecksum(crc, size);
}

/** The sidecar goes first, so that a file without one is an earlier release's. A path is moved. */
export async function putWithSidecar(
  store: Store,
  key: string,
  content: Uint8Array | string,
): Promise<void> {
  const isPath = typeof content === 'string';
  await putRecord(store, sidecarKey(key), {
    file: isPath ? await checksumOfFile(content) : checksumOf(content),
  });
  await (isPath ? store.putFile(key, content) : store.put(key, content));
}

/** Nothing, where the file is absent. It throws if the file is damaged. */
export async function checkWithSidecar(
  store: Store,
  key: string,
): Promise<(Checked & { path: string }) | undefined> {
  const path = await store.getFile(key);
  if (!path) return undefined;
  const [sidecar, file] = [
    await getRecord<{ file: string }>(store, sidecarKey(key)),
    await checksumOfFile(path),
  ];
  if (!sidecar)
    return { path, damage: [], adopt: () => putRecord(store, sidecarKey(key), { file }) };
  if (sidecar.file === file) return { path, damage: [] };
  throw damaged(store, key, 'its checksum does not match');
}

export async function removeWithSidecar(store: Store, key: string): Promise<void> {
  await store.remove(key);
  await store.remove(sidecarKey(key));
}

/** Where to read a file. One that is damaged is removed, and counts as absent. */
export async function soundFile(store: Store, key: string): Promise<string | undefined> {
  try {
    return (await checkWithSidecar(store, key))?.path;
  } catch (error) {
    asAbsent(store)(error);
    await removeWithSidecar(store, key);
    return undefined;
  }
}
