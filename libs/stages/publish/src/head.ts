// A season's manifest lists 14,000 granules. All that says whether it is current comes before them.
import type { Version } from '@nearblue/jobs';
import { decodeRecord, type Store } from '@nearblue/store';
import { manifestKey, readManifest, tallyOf, type Manifest, type Tally } from './manifest';

const HEAD_BYTES = 16_384;
/** Quotes inside a string are escaped, so this can only be the key. */
const LISTS = /,\s*"granules":/;

export interface Head extends Omit<Manifest, 'granules' | 'atmosphere'> {
  tally: Tally;
  /** Only where the manifest has no `asked`. */
  atmosphereSource?: string;
}

/** Nothing, where the whole must be read: an early release wrote it, or it is damaged. */
function headIn(store: Store, key: string, bytes: Uint8Array = new Uint8Array()) {
  const start = Buffer.from(bytes).toString();
  const end = start.search(LISTS);
  if (end <= 0 || start.lastIndexOf('"tally":', end) <= 0) return undefined;
  try {
    return decodeRecord(store, key, Buffer.from(`${start.slice(0, end)}}`), 'headChecksum') as Head;
  } catch {
    return undefined;
  }
}

/** A manifest without its lists of files. */
export async function readHead(store: Store, version: Version): Promise<Head | undefined> {
  const key = manifestKey(version);
  const quick = headIn(store, key, await store.getStart(key, HEAD_BYTES));
  if (quick) return quick;
  const whole = await readManifest(store, version);
  if (!whole) return undefined;
  const { granules, atmosphere, ...head } = whole;
  const tally = tallyOf({ ...head, granules, atmosphere });
  return { ...head, tally, atmosphereSource: atmosphere?.source };
}
