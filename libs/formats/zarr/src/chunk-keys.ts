// Zarr's ways of naming a chunk. No two give one name, so an array can hold a version under each,
// and its metadata says which is read.
export interface KeyEncoding {
  name: 'default' | 'v2';
  configuration: { separator: '/' | '.' };
}

export const KEY_ENCODINGS: readonly KeyEncoding[] = [
  { name: 'default', configuration: { separator: '/' } },
  { name: 'default', configuration: { separator: '.' } },
  { name: 'v2', configuration: { separator: '.' } },
];

/** Below the group's folder. */
export function chunkName(
  array: string,
  index: readonly number[],
  { name, configuration } = KEY_ENCODINGS[0],
): string {
  return `${array}/${(name === 'v2' ? index : ['c', ...index]).join(configuration.separator) || '0'}`;
}

/** The place in `KEY_ENCODINGS` of a chunk's key, or -1 for any other key. */
export const encodingOf = (key: string) =>
  [/\/c(\/\d+)+$/, /\/c(\.\d+)+$/, /\/\d+(\.\d+)*$/].findIndex((pattern) => pattern.test(key));
