// The cells of a tile that one mapped scene has data for, as the file stores them. Each weighs 1.
import type { Workspace } from '@nearblue/science/kernels';
import type { Field } from '@nearblue/satellite/netcdf';
import { keepValid, pixelsInOrder } from './sums';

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
  const { indices, slots } = keepValid(
    pixelsInOrder(new Uint32Array(slotsOf(runs))),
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

/** As `addRuns` takes them. */
function putBands(space: Workspace, to: SumsAt, bands: Samples['bands']): number {
  const table = new ArrayBuffer(32 * bands.length);
  bands.forEach(({ values, scale, offset }, b) => {
    new Uint32Array(table, 32 * b).set([space.put(values), to.sums[b], to.sumsSquared[b]]);
    new Float64Array(table, 32 * b + 16).set([scale, offset]);
  });
  return space.put(new Uint8Array(table));
}

/** Adds scenes to the sums of a tile of a size. */
export function addSamples(space: Workspace, to: SumsAt, size: number, scenes: readonly Samples[]) {
  const { runsBefore, addRuns } = space.kernels;
  const { top } = space;
  const { nobs, nscenes, weights } = to;
  const cursors = scenes.map(({ runs, bands }) => ({
    runs: space.put(runs),
    left: runs.length / 2,
    sample: 0,
    bands: putBands(space, to, bands),
  }));
  for (let first = 0; first < size; first += SLOTS_AT_ONCE) {
    for (const cursor of cursors) {
      const { runs, left, sample, bands } = cursor;
      const count = runsBefore(runs, left, first + SLOTS_AT_ONCE);
      cursor.sample = addRuns(runs, count, sample, bands, to.sums.length, nobs, nscenes, weights);
      cursor.runs += 8 * count;
      cursor.left -= count;
    }
  }
  space.top = top;
}
