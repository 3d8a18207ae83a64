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
