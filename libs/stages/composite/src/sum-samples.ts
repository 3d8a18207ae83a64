// Adds samples up side by side, a band at a time, so that the sums stay in cache.
import type { Samples } from './samples';
import { deviationOf, type PackedSums } from './sums';

/** Finds the cells that hold data, and turns each sample's slot into its cell's place among them. */
function placeSamples(samples: readonly Samples[], bySlot: Int32Array) {
  bySlot.fill(0);
  let count = 0;
  for (const { slots } of samples)
    for (let i = 0; i < slots.length; i++)
      if (slots[i] >= 0) count += Number(bySlot[slots[i]]++ === 0);
  const [cells, nobs] = [new Uint32Array(count), new Uint32Array(count)];
  for (let slot = 0, place = 0; place < count; slot++) {
    cells[place] = slot;
    nobs[place] = bySlot[slot];
    bySlot[slot] = place;
    place += Number(nobs[place] > 0);
  }
  // Unusable samples go to a spare place at the end, which spares each band a test.
  for (const { slots } of samples)
    for (let i = 0; i < slots.length; i++) slots[i] = slots[i] < 0 ? count : bySlot[slots[i]];
  return { cells, nobs };
}

/** `pairs` holds each place's sum and then its sum of squares. */
function addBand(pairs: Float64Array, places: Int32Array, band: Samples['bands'][number]): void {
  const { values, packing } = band;
  const { scale, offset } = packing;
  for (let i = 0; i < places.length; i++) {
    const value = values[i] * scale + offset;
    const at = 2 * places[i];
    pairs[at] += value;
    pairs[at + 1] += value * value;
  }
}

function packBand(pairs: Float64Array, nobs: Uint32Array) {
  const [means, deviations] = [new Float32Array(nobs.length), new Float32Array(nobs.length)];
  for (let i = 0; i < nobs.length; i++) {
    const mean = pairs[2 * i] / nobs[i];
    means[i] = mean;
    // For one sample, this is exactly 0.
    deviations[i] = deviationOf(mean, pairs[2 * i], pairs[2 * i + 1]);
  }
  return { means, deviations };
}

/** A function that sums the samples of a tile of a size. It overwrites their slots. */
export function sampleAdder(size: number): (samples: readonly Samples[]) => PackedSums {
  const [bySlot, pairs] = [new Int32Array(size), new Float64Array(2 * size + 2)];
  return (samples) => {
    const { cells, nobs } = placeSamples(samples, bySlot);
    const bands = (samples.at(0)?.bands ?? []).map((_, b) => {
      pairs.fill(0, 0, 2 * cells.length);
      for (const { slots, bands } of samples) addBand(pairs, slots, bands[b]);
      return packBand(pairs, nobs);
    });
    return {
      cells,
      nobs,
      nscenes: nobs,
      weights: new Float32Array(nobs),
      means: bands.map(({ means }) => means),
      deviations: bands.map(({ deviations }) => deviations),
    };
  };
}
