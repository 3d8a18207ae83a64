/** Mean absolute relative difference from the known values, as a fraction. */
export function mard(estimated: ArrayLike<number>, known: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < known.length; i++) total += Math.abs((estimated[i] - known[i]) / known[i]);
  return total / known.length;
}

/** The value below which a share of sorted values lies, interpolated as NumPy does. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

export function meanAndSd(values: ArrayLike<number>): { mean: number; sd: number } {
  let total = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  const mean = total / values.length;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return { mean, sd: Math.sqrt(squares / values.length) };
}

/** At most so many of the items, evenly spread. */
export function thinned<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** How often each value occurs, the commonest first. */
export function tally(values: Iterable<string>): [value: string, count: number][] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}
