// Adds a tile's samples up a band at a time, so that the sums stay in cache.
import type { Workspace } from '@nearblue/kernels';
import type { Samples } from './samples';
import type { PackedSums } from './sums';

/** It overwrites the samples' slots. The sums lie in the workspace, and last until its next use. */
export function sumSamples(
  space: Workspace,
  samples: readonly Samples[],
  tileSize: number,
): PackedSums {
  const { countSlots, listCells, placeSlots, addBand, packBand } = space.kernels;
  const bySlot = space.takeZeros(4 * tileSize);
  const filled = samples.reduce(
    (sum, { slots, count }) => sum + countSlots(slots, count, bySlot),
    0,
  );
  const column = () => space.take(4 * filled);
  const [cells, nobs, weights] = [column(), column(), column()];
  listCells(bySlot, filled, cells, nobs, weights);
  for (const { slots, count } of samples) placeSlots(slots, count, bySlot, filled);

  const pairs = space.takeZeros(16 * (filled + 1));
  const bands = (samples.at(0)?.bands ?? []).map((_, b) => {
    for (const { slots, count, bands } of samples) {
      const { values, packing } = bands[b];
      addBand(values, slots, count, packing.scale, packing.offset, pairs);
    }
    const [means, deviations] = [column(), column()];
    packBand(pairs, nobs, filled, means, deviations);
    return { means, deviations };
  });

  const counts = (address: number) => new Uint32Array(space.buffer, address, filled);
  const floats = (address: number) => new Float32Array(space.buffer, address, filled);
  return {
    cells: counts(cells),
    nobs: counts(nobs),
    nscenes: counts(nobs),
    weights: floats(weights),
    means: bands.map(({ means }) => floats(means)),
    deviations: bands.map(({ deviations }) => floats(deviations)),
  };
}
