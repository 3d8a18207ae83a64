// Paths inside a store, which change when it is copied or moved.
import { sep } from 'node:path';
import type { Store } from './store';

export const locationOf = (store: Store) => store.locate('x').slice(0, -'/x'.length);

export const isWithin = (path: string, folder: string) =>
  path.startsWith(folder) && [undefined, '/', sep].includes(path.at(folder.length));

/** A copy of JSON data, with each of its strings changed. */
export function mapStrings<T>(value: T, change: (text: string) => string): T {
  if (value === undefined) return value;
  return JSON.parse(JSON.stringify(value), (_, own: unknown) =>
    typeof own === 'string' ? change(own) : own,
  ) as T;
}

/** A record that was written while the store was at `former`, with the paths that it has now. */
export function relocate<T>(store: Store, record: T, former: string | undefined): T {
  const location = locationOf(store);
  if (former === undefined || former === location) return record;
  return mapStrings(record, (text) =>
    isWithin(text, former) ? location + text.slice(former.length) : text,
  );
}
