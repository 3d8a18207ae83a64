// The size and CRC-32 of what is stored. They guard against accidents, not against an attacker.
import { crc32 } from 'node:zlib';
import { DamagedError } from '@nearblue/core/errors';
import type { Store } from './store';

/** By each object's key below some folder. */
export type Checksums = Record<string, string>;

export const CHECKSUM = /^crc32:[0-9a-f]{8}:\d+$/;

export const formatChecksum = (crc: number, size: number) =>
  `crc32:${crc.toString(16).padStart(8, '0')}:${size}`;

export const checksumOf = (bytes: Uint8Array) => formatChecksum(crc32(bytes), bytes.length);

export const sizeIn = (checksum: string) => Number(checksum.split(':')[2]);

export const damaged = (store: Store, key: string, cause: string) =>
  new DamagedError(key, `${store.locate(key)} is damaged: ${cause}`);

export const missing = (store: Store, key: string) =>
  new DamagedError(key, `${store.locate(key)} is missing`);

/** It throws unless an object is there, with the size that its checksum states. */
export function checkSize(store: Store, key: string, checksum: string, size?: number): void {
  if (size === undefined) throw missing(store, key);
  if (size !== sizeIn(checksum))
    throw damaged(store, key, `it has ${size} bytes, and should have ${sizeIn(checksum)}`);
}

/** An object that must be there. Those of earlier releases have no checksum. */
export async function getChecked(
  store: Store,
  key: string,
  checksum: string | undefined,
): Promise<Uint8Array> {
  const bytes = await store.get(key);
  if (!bytes) throw missing(store, key);
  if (checksum === undefined) return bytes;
  checkSize(store, key, checksum, bytes.length);
  if (checksumOf(bytes) !== checksum) throw damaged(store, key, 'its checksum does not match');
  return bytes;
}

/** The damage that some work meets, or else nothing. Other errors are thrown. */
export const damageIn = (work: () => unknown): Promise<DamagedError | undefined> =>
  Promise.resolve()
    .then(work)
    .then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof DamagedError) return error;
        throw error;
      },
    );

/** For a `catch`, where what is damaged counts as absent. The store's listener is told. */
export const asAbsent = (store: Store) => (error: unknown) => {
  if (!(error instanceof DamagedError)) throw error;
  store.onDamage?.(error);
  return undefined;
};

/** What checking some stored thing came to. */
export interface Checked {
  damage: DamagedError[];
  /** Set where an earlier release wrote it, and it is sound as far as can be told. Gives it checksums. */
  adopt?: () => Promise<void>;
}

/** Picks the objects whose bytes a check reads. Of the others it looks at the size. */
export type Reads = (key: string) => boolean;
