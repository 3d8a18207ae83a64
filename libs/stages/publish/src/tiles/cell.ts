import { InputError } from '@nearblue/core/errors';
import { zarrFolder, type Version } from '@nearblue/jobs';
import { memo } from '@nearblue/core/memo';
import type { Store } from '@nearblue/store';
import type { ArrayValues } from '@nearblue/zarr';
import { mapsOf, sizeOf } from './variables';

const CHUNKS_AT_ONCE = 8;

/** A pointer stays within a chunk for many cells. The thread soon has its memory back for runs. */
const chunks = memo<ArrayValues | undefined>({
  most: 128 * 2 ** 20,
  weigh: (values) => values?.byteLength ?? 1024,
  forMs: 20_000,
});

/** Every map's value in one cell, as it is stored. Rows and columns count from the map's corner. */
export async function readCell(
  store: Store,
  { version, row, column }: { version: Version; row: number; column: number },
): Promise<Record<string, number>> {
  const { maps } = await mapsOf(store, version);
  const size = sizeOf(maps[0]);
  if (row < 0 || column < 0 || row >= size.height || column >= size.width)
    throw new InputError(`This map has no cell at row ${row}, column ${column}.`);
  const folder = store.locate(zarrFolder(version));
  const entries: [string, number][] = [];
  for (let first = 0; first < maps.length; first += CHUNKS_AT_ONCE) {
    const some = maps.slice(first, first + CHUNKS_AT_ONCE).map(async (map) => {
      const [, height, width] = map.chunkShape;
      const index = [0, Math.floor(row / height), Math.floor(column / width)];
      const values = await chunks([folder, map.name, ...index].join('/'), () => map.chunk(index));
      const value = values ? values[(row % height) * width + (column % width)] : map.fill;
      return [map.name, value] satisfies [string, number];
    });
    entries.push(...(await Promise.all(some)));
  }
  return Object.fromEntries(entries);
}
