import pMap from 'p-map';

export const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

/**
 * After a failure nothing new starts. The rest are awaited, since a workflow that ends takes its children with it.
 * It repeats `mapSettling`, because workflows import only types from the libraries.
 */
export function fanOut<T, R>(
  items: readonly T[],
  concurrency: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const begun: Promise<R>[] = [];
  const results = pMap(items, (item, i) => (begun[i] = work(item)), { concurrency });
  return results.finally(() => Promise.allSettled(begun));
}
