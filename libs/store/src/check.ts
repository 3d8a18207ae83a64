import { randomUUID } from 'node:crypto';
import { isS3 } from './s3-client';
import { INCOMING } from './files';
import { isStore } from './marker';
import { storeAt } from './open';
import { requireWritable } from './read-only';

/** Says how a store stands, and throws if it cannot be used. It leaves no object, and creates no store. */
export async function checkStore(location: string): Promise<string> {
  const store = await storeAt(location);
  const state = (await isStore(store)) ? 'is a store' : 'will be made a store';
  await requireWritable(store);
  if (!isS3(location)) return `${location} ${state}, and can be written`;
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
