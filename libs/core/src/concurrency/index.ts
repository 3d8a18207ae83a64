import pMap from 'p-map';

/** `pMap`, but a failure is thrown only once the work that is under way has ended. */
export function mapSettling<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
  concurrency: number,
): Promise<R[]> {
  const begun: Promise<R>[] = [];
  const results = pMap(items, (item, i) => (begun[i] = work(item)), { concurrency });
  return results.finally(() => Promise.allSettled(begun));
}
