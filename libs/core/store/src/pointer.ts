import { getRecord, updateRecord } from './records';
import type { Store } from './store';

/** Says which of the versions in a folder is published. */
export interface Pointer {
  key: string;
  previous?: string;
  publishedAt: string;
  /** Set while a rollback is in force. */
  rolledBack?: boolean;
}

export function readPointer(store: Store, folder: string): Promise<Pointer | undefined> {
  return getRecord<Pointer>(store, `${folder}/current.json`);
}

/** Publishes a finished version in one conditional write, so that `previous` is never wrong. */
export function movePointer(store: Store, folder: string, key: string): Promise<void> {
  return updateRecord<Pointer>(store, `${folder}/current.json`, (current) =>
    current?.key === key
      ? undefined
      : { key, previous: current?.key, publishedAt: new Date().toISOString() },
  );
}
