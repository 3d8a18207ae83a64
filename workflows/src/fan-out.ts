export const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Maps with at most `limit` in flight. After a failure nothing new starts, and the rest are awaited. */
export async function fanOut<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const errors: unknown[] = [];
  let next = 0;
  const lane = async () => {
    while (next < items.length && errors.length === 0) {
      const i = next++;
      try {
        results[i] = await work(items[i]);
      } catch (error) {
        errors.push(error);
      }
    }
  };
  await Promise.all(upTo(limit).map(lane));
  if (errors.length > 0) throw errors[0];
  return results;
}
