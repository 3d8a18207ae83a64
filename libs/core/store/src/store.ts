/** Named, whole objects. Keys are relative paths with `/` between their parts. */
export interface Store {
  /** Where a key is, in the form that other programs open. */
  locate(key: string): string;
  get(key: string): Promise<Uint8Array | undefined>;
  has(key: string): Promise<boolean>;
  /** A reader sees the old object or the new one, never a part. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** Every key below a folder, sorted. */
  list(folder: string): Promise<string[]>;
  /** Removes an object, or a folder with all that is below it. */
  remove(key: string): Promise<void>;
}
