// The cells of a tile that one mapped scene has data for, as the file stores them. Each weighs 1.
import type { Workspace } from '@nearblue/kernels';
import type { Field } from '@nearblue/netcdf';
import { keepValid } from './sums';

export interface Samples {
  /** For each run of cells, its first slot and its length. */
  runs: Uint32Array;
  bands: { values: Int16Array; scale: number; offset: number }[];
}

/** The addresses of a tile's sums in a workspace. */
export interface SumsAt {
  nobs: number;
  nscenes: number;
  weights: number;
  sums: number[];
  sumsSquared: number[];
}

/** So many cells' sums stay in cache while all the scenes are added to them. */
const SLOTS_AT_ONCE = 4096;

function slotsOf(runs: Uint32Array): number[] {
  const slots: number[] = [];
  for (let at = 0; at < runs.length; at += 2)
    for (let i = 0; i < runs[at + 1]; i++) slots.push(runs[at] + i);
  return slots;
}

/** Drops the cells at which any band is fill or out of range. */
export function usableOf({ runs, bands }: Samples, packings: readonly Field[]): Samples {
  const all = new Uint32Array(slotsOf(runs));
  const { indices, slots } = keepValid(
    { indices: all.map((_, i) => i), slots: all },
    bands.map(({ values }, b) => ({ ...packings[b], stored: values, first: 0, stride: 1 })),
  );
  const kept: number[] = [];
  for (let i = 0; i < slots.length; i++) {
    if (i > 0 && slots[i] === slots[i - 1] + 1) kept[kept.length - 1]++;
    else kept.push(slots[i], 1);
  }
  return {
    runs: new Uint32Array(kept),
    bands: bands.map((band) => ({
      ...band,
      values: new Int16Array(indices.length).map((_, i) => band.values[indices[i]]),
    })),
  };
}

/** Adds scenes to the sums of a tile of a size. */
export function addSamples(space: Workspace, to: SumsAt, size: number, scenes: readonly Samples[]) {
  const { runsBefore, countRuns, addRuns } = space.kernels;
  const { top } = space;
  const cursors = scenes.map(({ runs, bands }) => ({
    runs: space.put(runs),
    left: runs.length / 2,
    bands: bands.map((band) => ({ ...band, values: space.put(band.values) })),
  }));
  for (let first = 0; first < size; first += SLOTS_AT_ONCE) {
    for (const cursor of cursors) {
      const { runs, left, bands } = cursor;
      const count = runsBefore(runs, left, first + SLOTS_AT_ONCE);
      if (count === 0) continue;
      const samples = countRuns(runs, count, to.nobs, to.nscenes, to.weights);
      bands.forEach((band, b) => {
        addRuns(runs, count, band.values, band.scale, band.offset, to.sums[b], to.sumsSquared[b]);
        band.values += 2 * samples;
      });
      cursor.runs += 8 * count;
      cursor.left -= count;
    }
  }
  space.top = top;
}
