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

/** Does the work once for each key, however many lanes ask. */
export function once<Key, R>(work: (key: Key) => Promise<R>): (key: Key) => Promise<R> {
  const begun = new Map<Key, Promise<R>>();
  return (key) => {
    const result = begun.get(key) ?? work(key);
    begun.set(key, result);
    return result;
  };
}
