/** Shares one answer for each key among all who ask. The oldest make room, and a failure is not kept. */
export function memo<T>(most: number, forMs = Infinity) {
  const kept = new Map<string, { answer: Promise<T>; untilMs: number }>();
  const has = (key: string) => (kept.get(key)?.untilMs ?? 0) > Date.now();
  function get(key: string, ask: () => Promise<T>): Promise<T> {
    const known = kept.get(key);
    if (known && has(key)) return known.answer;
    const entry = { answer: ask(), untilMs: Infinity };
    kept.delete(key);
    kept.set(key, entry);
    if (kept.size > most) kept.delete(kept.keys().next().value ?? key);
    entry.answer.then(
      () => (entry.untilMs = Date.now() + forMs),
      () => (entry.untilMs = 0),
    );
    return entry.answer;
  }
  return { get, has };
}
