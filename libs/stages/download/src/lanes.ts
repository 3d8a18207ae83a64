import { EARTHDATA, type Settings } from '@nearblue/jobs';

/** S3 has no limit of politeness, so this is set by the working space alone. */
const LANES_ON_S3 = 4;

/** One lane more than there are connections keeps them busy while a group is binned. */
export function lanesFor({
  earthdata,
  source,
}: Pick<Settings, 'earthdata' | 'source'>): number | undefined {
  if (!earthdata) return undefined;
  const onS3 = source !== EARTHDATA || earthdata.directS3;
  return Math.max(earthdata.connections + 1, onS3 ? LANES_ON_S3 : 0);
}

/** Works through items, a few at a time. After a failure nothing new starts, and the rest are awaited. */
export async function inLanes<T>(
  items: readonly T[],
  lanes: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const waiting = items.toReversed();
  const lane = async () => {
    try {
      while (waiting.length > 0) await work(waiting.pop() as T);
    } finally {
      waiting.length = 0;
    }
  };
  const running = Array.from({ length: lanes }, lane);
  await Promise.allSettled(running);
  await Promise.all(running);
}

/** The same as `inLanes`, but it gives the results, in the items' order. */
export async function mapInLanes<T, R>(
  items: readonly T[],
  lanes: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  await inLanes([...items.keys()], lanes, async (i) => (results[i] = await work(items[i])));
  return results;
}

/** Does the work once for each key, however many lanes ask. */
export function once<Key, R>(work: (key: Key) => Promise<R>): (key: Key) => Promise<R> {
  const begun = new Map<Key, Promise<R>>();
  return (key) => {
    const result = begun.get(key) ?? work(key);
    begun.set(key, result);
    return result;
  };
}
