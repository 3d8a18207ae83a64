import { getRecord, putRecord } from './records';
import type { Store } from './store';

/** Says which of the versions in a folder is published. */
export interface Pointer {
  key: string;
  previous?: string;
  publishedAt: string;
}

export function readPointer(store: Store, folder: string): Promise<Pointer | undefined> {
  return getRecord<Pointer>(store, `${folder}/current.json`);
}

/** Publishes a finished version in one atomic step. */
export async function movePointer(store: Store, folder: string, key: string): Promise<void> {
  const current = await readPointer(store, folder);
  if (current?.key === key) return;
  const pointer: Pointer = { key, previous: current?.key, publishedAt: new Date().toISOString() };
  await putRecord(store, `${folder}/current.json`, pointer);
}
