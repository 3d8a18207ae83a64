import { createHash } from 'node:crypto';

function sortedKeys(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The name of a stored thing: a hash of all that made it. */
export function keyOf(recipe: object): string {
  return createHash('sha256').update(JSON.stringify(recipe, sortedKeys)).digest('hex').slice(0, 20);
}

export const tagOf = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
