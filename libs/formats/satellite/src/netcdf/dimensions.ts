// The names of a NetCDF-4 variable's dimensions. h5wasm's own look-up searches the whole file for
// each, and its reading of an attribute hides a failure. Both then give stale memory.
import type { Dataset } from 'h5wasm/node';
import { addressOf, attributeNames, inStructure, type H5wasm } from './h5wasm';
import type { RawFile } from './raw-file';

const SCALES = 'DIMENSION_LIST';
/** The attribute holds a list of references for each dimension, as a 32-bit length and pointer. */
const LIST_BYTES = 8;
const VLEN_CLASS = 9;

/** The address of each dimension's first scale, or NaN. */
function scalesOf({ Module }: H5wasm, { file_id: file, path }: Dataset): number[] {
  const { type, size, total_size: count } = Module.get_attribute_metadata(file, path, SCALES);
  if (type !== VLEN_CLASS || size !== LIST_BYTES || count > 32) return [];
  const lists = Module._malloc(count * LIST_BYTES);
  try {
    if (Module.get_attribute_data(file, path, SCALES, BigInt(lists)) < 0) throw new Error(SCALES);
    const heap = new DataView(Module.HEAPU8.buffer);
    const addresses = Array.from({ length: count }, (_, d) => {
      const [length, first] = [0, 4].map((at) => heap.getUint32(lists + d * LIST_BYTES + at, true));
      return length > 0 ? Number(heap.getBigUint64(first, true)) : NaN;
    });
    Module.reclaim_vlen_memory(file, path, SCALES, BigInt(lists));
    return addresses;
  } finally {
    Module._free(lists);
  }
}

/** Gives a function that names a dataset's dimensions, which are datasets of its group or of one above. */
export function dimensionNamer(
  h5: H5wasm,
  raw: RawFile,
  datasetsIn: (group: string) => [string, Dataset][],
) {
  const groups = new Map<string, Map<number, string>>();
  const namesIn = (group: string) => {
    const names =
      groups.get(group) ?? new Map(datasetsIn(group).map(([name, one]) => [addressOf(one), name]));
    groups.set(group, names);
    return names;
  };
  return (dataset: Dataset) =>
    inStructure(() => {
      if (!attributeNames(h5, raw, dataset).includes(SCALES)) return [];
      const parts = dataset.path.split('/').filter(Boolean);
      const scopes = parts.map((_, depth) => parts.slice(0, depth).join('/'));
      return scalesOf(h5, dataset).map((address) => {
        const scope = scopes.find((group) => namesIn(group).has(address));
        return scope === undefined ? undefined : namesIn(scope).get(address);
      });
    });
}
