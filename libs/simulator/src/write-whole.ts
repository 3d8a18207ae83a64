import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Store } from '@nearblue/store';

/** Has a key's file written, under its own name, in a hidden folder that keeps it out of the archive until it is whole. */
export async function writeWhole(
  store: Store,
  key: string,
  write: (folder: string) => Promise<unknown>,
): Promise<void> {
  const path = store.locate(key);
  const scratch = join(dirname(path), `.${randomUUID()}`);
  await mkdir(scratch, { recursive: true });
  await write(scratch);
  await rename(join(scratch, basename(path)), path);
  await rm(scratch, { recursive: true });
}
