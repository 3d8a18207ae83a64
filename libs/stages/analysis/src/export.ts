// A stored product, written in a format that older programs read.
import { choose } from '@nearblue/core/errors';
import type { DayRange } from '@nearblue/core/periods';
import { checkDestination, writeExport, type Destination } from '@nearblue/zarr/exports';
import { isMap, type StoredArray } from '@nearblue/zarr';
import { joined } from './joined';
import type { Opened } from './products';

export interface ExportRequest extends Destination {
  /** The maps to write. With none, it is all of them. */
  variables: readonly string[];
  /** Only the periods that lie within these days. */
  within?: DayRange;
  signal?: AbortSignal;
  /** Told before each map is written. */
  onMap?: (name: string, done: number, total: number) => void;
}

/** CF asks that `ancillary_variables` names only what is in the file. */
function withoutAbsent(array: StoredArray, kept: readonly string[]): StoredArray {
  const { ancillary_variables: listed, ...others } = array.attributes;
  if (typeof listed !== 'string') return array;
  const names = listed.split(' ').filter((name) => kept.includes(name));
  const attributes = { ...array.attributes, ancillary_variables: names.join(' ') };
  return { ...array, attributes: names.length > 0 ? attributes : others };
}

/** Writes the coordinates and the chosen maps of a product's periods, and gives those maps' names. */
export async function exportProducts(
  products: readonly Opened[],
  request: ExportRequest,
): Promise<string[]> {
  const { variables, within, signal, onMap } = request;
  const whole = products.length > 1 || within ? await joined(products, within) : products[0];
  const held = whole.arrays.filter(isMap).map(({ name }) => name);
  const asked = variables.map((name) =>
    choose(`variable of ${products[0].identity.path}:`, name, held),
  );
  const names = held.filter((name) => asked.length === 0 || asked.includes(name));
  for (const { identity } of products) await checkDestination(request, identity.path);

  const watched = (array: StoredArray): StoredArray => ({
    ...array,
    async *chunks() {
      if (isMap(array)) onMap?.(array.name, names.indexOf(array.name), names.length);
      for await (const chunk of array.chunks()) {
        signal?.throwIfAborted();
        yield chunk;
      }
    },
  });
  const arrays = whole.arrays
    .filter((array) => !isMap(array) || names.includes(array.name))
    .map((array) => watched(asked.length > 0 ? withoutAbsent(array, names) : array));
  await writeExport(request, { ...whole, arrays }, signal);
  return names;
}
