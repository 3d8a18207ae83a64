import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isS3 } from './s3-client';
import { INCOMING } from './files';
import { storeAt, STORE_MARKER } from './open';
import { getRecord } from './records';

const nearestExisting = (path: string): string =>
  existsSync(path) ? path : nearestExisting(dirname(path));

/** Says how a store stands, and throws if it cannot be used. It leaves no object, and creates no store. */
export async function checkStore(location: string): Promise<string> {
  const store = await storeAt(location);
  const state = (await getRecord(store, STORE_MARKER)) ? 'is a store' : 'will be made a store';
  if (!isS3(location)) {
    accessSync(nearestExisting(location), constants.W_OK);
    return `${location} ${state}, and can be written`;
  }
  const key = `${INCOMING}/${randomUUID()}`;
  const write = (tag?: string) => store.putIf(key, Buffer.from(randomUUID()), tag);
  try {
    const first = (await write()) && (await store.getTagged(key))?.tag;
    if (first && !(await write()) && (await write(first)) && !(await write(first)))
      return `${location} ${state}, and honours conditional writes`;
  } finally {
    await store.remove(key);
  }
  throw new Error(
    `${location}: the server ignores conditional writes, so runs at the same time are not safe. Upgrade it, or use another.`,
  );
}
