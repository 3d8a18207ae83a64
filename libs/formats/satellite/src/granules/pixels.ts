// Most of a swath is cloud or land. So its flags are read first, and all else only where they pass.
import { firstFrom, indicesWithout, type Field } from '../netcdf';
import { flagMask } from './flags';
import type { Swath } from './level2';
import { linesPerSlab, readPlanes, type Plane } from './planes';

/** Few enough to stay in the processor's cache. */
const VALUES_PER_SLAB = 2 ** 18;

function* slabsOf({ lines, pixels }: Swath, planes: readonly Plane[]) {
  const step = linesPerSlab(planes, pixels, VALUES_PER_SLAB);
  for (let top = 0; top < lines; top += step)
    yield { top, left: 0, height: Math.min(step, lines - top), width: pixels };
}

/** The indices of the pixels that have none of some flags, in order. */
export function clearPixels(swath: Swath, flagNames: readonly string[]): Uint32Array {
  const variable = swath.flags();
  const mask = flagMask(variable, flagNames);
  const parts = Array.from(
    slabsOf(swath, [{ name: 'l2_flags', variable }]),
    ({ top, height, width }) => ({
      start: top * width,
      indices: indicesWithout(variable, { start: [top, 0], count: [height, width] }, mask),
    }),
  );
  const clear = new Uint32Array(parts.reduce((sum, { indices }) => sum + indices.length, 0));
  let count = 0;
  for (const { start, indices } of parts)
    for (let i = 0; i < indices.length; i++) clear[count++] = start + indices[i];
  return clear;
}

/** Each plane's values at the pixels that were asked for, from the `first` to before the `end`. */
export interface Slab {
  fields: Field[];
  first: number;
  end: number;
}

/** Reads some planes at rising pixel indices, a slab at a time. */
export function* readPixels(
  swath: Swath,
  planes: readonly Plane[],
  pixels: Uint32Array,
): Generator<Slab> {
  for (const window of slabsOf(swath, planes)) {
    const start = window.top * window.width;
    const first = firstFrom(pixels, start);
    const end = firstFrom(pixels, start + window.height * window.width);
    const indices = pixels.slice(first, end);
    for (let i = 0; i < indices.length; i++) indices[i] -= start;
    if (end > first) yield { fields: readPlanes(planes, window, indices), first, end };
  }
}
