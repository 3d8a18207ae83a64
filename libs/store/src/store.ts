import type { DamagedError } from '@nearblue/core/errors';

/** An object, with a tag that changes whenever its bytes do. */
export interface Tagged {
  bytes: Uint8Array;
  tag: string;
}

export interface Sized {
  key: string;
  size: number;
  modifiedMs: number;
}

/** Named, whole objects. Keys are relative paths with `/` between their parts. */
export interface Store {
  /** A folder on this machine for what cannot be an object: a database, or a file still growing. */
  localFolder: string;
  /** Where a key is, in the form that other programs open. */
  locate(key: string): string;
  get(key: string): Promise<Uint8Array | undefined>;
  getTagged(key: string): Promise<Tagged | undefined>;
  /** The first bytes of an object, or all of a shorter one. */
  getStart(key: string, length: number): Promise<Uint8Array | undefined>;
  has(key: string): Promise<boolean>;
  /** A reader sees the old object or the new one, never a part. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /**
   * Writes only if the object still has that tag, or with no tag is absent. Says whether it did.
   * After a power cut, a `durable` one is the old object or the new, and the new once this returns.
   */
  putIf(
    key: string,
    bytes: Uint8Array,
    tag: string | undefined,
    options?: { durable?: boolean },
  ): Promise<boolean>;
  /** Makes objects last through a power cut. Only a disk needs telling. */
  flush?(keys: readonly string[]): Promise<void>;
  /** Moves a file from below `localFolder` into the store, without holding it in memory. */
  putFile(key: string, path: string): Promise<void>;
  /** A path at which to read an object that is never rewritten.  */
  getFile(key: string): Promise<string | undefined>;
  /** Says that this machine has done with `getFile`, so that any copy can go. */
  putAway(key: string): Promise<void>;
  /** Every key below a folder, sorted. */
  list(folder: string): Promise<string[]>;
  /** The same, with sizes and times. */
  survey(folder: string): Promise<Sized[]>;
  /** The names of the folders directly below one, sorted. One with no object in it may be among them. */
  folders(folder: string): Promise<string[]>;
  /** The symbolic links directly below a folder. Only a disk has any. */
  links?(folder: string): Promise<{ key: string; broken: boolean }[]>;
  /** Removes an object, or a folder with all that is below it. */
  remove(key: string): Promise<void>;
  /** Told of the damage that a reader has got round, by a backup or by doing without. */
  onDamage?(damage: DamagedError): void;
}

/** The parts of a key. One that could lead out of the store is refused. */
export function partsOf(key: string): string[] {
  const parts = key.split('/');
  if (parts.some((part) => ['', '.', '..'].includes(part) || /[\\\0]/.test(part)))
    throw new Error(`"${key}" is not a key inside the store`);
  return parts;
}
