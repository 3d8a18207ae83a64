import { decodeRecord, updateRecord } from './records';
import type { Store } from './store';

/** Says which of the versions in a folder is published. */
export interface Pointer {
  key: string;
  previous?: string;
  publishedAt: string;
  /** Set while a rollback is in force. */
  rolledBack?: boolean;
}

const MOST_BYTES = 2048;

export async function readPointer(store: Store, folder: string): Promise<Pointer | undefined> {
  const key = `${folder}/current.json`;
  const bytes = await store.getStart(key, MOST_BYTES);
  return bytes && (decodeRecord(store, key, bytes) as Pointer);
}

/**
 * Publishes a finished version in one conditional write, so that `previous` is never wrong. A
 * rollback names the version that it expects to replace, and is refused if another is published.
 */
export function movePointer(
  store: Store,
  folder: string,
  key: string,
  { backFrom }: { backFrom?: string } = {},
): Promise<void> {
  return updateRecord<Pointer>(store, `${folder}/current.json`, (current) => {
    if (current?.key === key) return undefined;
    const moved = { key, previous: current?.key, publishedAt: new Date().toISOString() };
    if (backFrom === undefined) return moved;
    if (current?.key === backFrom) return { ...moved, rolledBack: true };
    throw new Error(
      `${store.locate(folder)} has just been published anew, so nothing was done. Look at "nearblue status".`,
    );
  });
}
