import { InputError } from '@nearblue/core/errors';
import { memo } from '@nearblue/core/memo';
import type { ArrayValues, SeekableArray } from '@nearblue/zarr';
import { sizeOf } from './variables';

const CHUNKS_AT_ONCE = 8;

/** A pointer stays within a chunk for many cells. The thread soon has its memory back for runs. */
const chunks = memo<ArrayValues | undefined>({
  most: 128 * 2 ** 20,
  weigh: (values) => values?.buffer.byteLength ?? 1024,
  forMs: 20_000,
});

export interface CellIndex {
  row: number;
  column: number;
}

/** Every map's value in one cell, as it is stored. `id` tells these maps' chunks from all others. */
export async function valuesAt(
  maps: readonly SeekableArray[],
  id: string,
  { row, column }: CellIndex,
): Promise<Record<string, number>> {
  const size = sizeOf(maps[0]);
  if (row < 0 || column < 0 || row >= size.height || column >= size.width)
    throw new InputError(`This map has no cell at row ${row}, column ${column}.`);
  const entries: [string, number][] = [];
  for (let first = 0; first < maps.length; first += CHUNKS_AT_ONCE) {
    const some = maps.slice(first, first + CHUNKS_AT_ONCE).map(async (map) => {
      const [, height, width] = map.chunkShape;
      const index = [0, Math.floor(row / height), Math.floor(column / width)];
      const values = await chunks([id, map.name, ...index].join('/'), () => map.chunk(index));
      const value = values ? values[(row % height) * width + (column % width)] : map.fill;
      return [map.name, value] satisfies [string, number];
    });
    entries.push(...(await Promise.all(some)));
  }
  return Object.fromEntries(entries);
}
