// From spectra to what a network learns from.
import type { Part } from '@nearblue/validation/evaluation';
import {
  joined,
  lengthOf,
  rowsOf,
  softLog,
  type Learner,
  type Truth,
} from '@nearblue/models/learning';
import type { ModelCard } from '@nearblue/models';
import { screen } from '@nearblue/product';
import { quantile } from '@nearblue/science/statistics';
import { drawIndex, shuffled, type Random } from '@nearblue/science/synthesis';
import type { TrainingData } from './data';

/** So that a few wild draws of noise do not set it, the range of shapes leaves out this share at each end. */
const SHAPE_TAIL = 1e-4;

export interface Mixture {
  /** Which spectra get fresh noise. */
  noise: 'all' | 'simulated' | 'none';
  /** What a measured set's share becomes. */
  shareOf?: (share: number) => number;
}

/** Draws a part's simulated spectra, with each measured set repeated up to its share, in a fresh order. */
export function spectraDrawer(data: TrainingData, part: Part, learner: Learner) {
  const { bandsNm } = learner;
  const simulated = data.simulated(part);
  const sets = data.measured
    .filter(({ share }) => share > 0)
    .map((set) => ({ share: set.share, spectra: set.part(part) }));
  return (random: Random, { noise, shareOf = (share) => share }: Mixture): Truth => {
    const noisy = (clean: Truth) => learner.withNoise(clean, random);
    const repeated = sets.map(({ share, spectra }) => {
      const length = Math.ceil(shareOf(share) * lengthOf(simulated));
      const drawn = rowsOf(
        spectra,
        Array.from({ length }, () => drawIndex(lengthOf(spectra), random)),
      );
      return noise === 'all' ? noisy(drawn) : drawn;
    });
    const truth = joined([noise === 'none' ? simulated : noisy(simulated), ...repeated]);
    // What noise has taken below zero is never retrieved or scored, so it is not learnt.
    const flags = screen({ bandsNm, Rrs: truth.inputs.slice(0, bandsNm.length) });
    const rows = [...flags.keys()].filter(
      (row) => !flags[row] && !truth.targets.some((band) => band[row] <= 0),
    );
    return rowsOf(truth, shuffled(rows, random));
  };
}

export type Ranges = Required<Pick<ModelCard, 'inputRange' | 'shapeRange'>>;

export function rangesOf(inputs: readonly Float32Array[]): Ranges {
  const rangeOf = (values: Float32Array, tail: number): [number, number] => {
    const sorted = values.toSorted();
    const at = (share: number) => Number(quantile(sorted, share).toPrecision(4));
    return [at(tail), at(1 - tail)];
  };
  const stepTo = (band: Float32Array, before: number) =>
    band.map((Rrs, row) => softLog(Rrs) - softLog(inputs[before][row]));
  return {
    inputRange: inputs.map((band) => rangeOf(band, 0)),
    shapeRange: inputs.slice(1).map((band, before) => rangeOf(stepTo(band, before), SHAPE_TAIL)),
  };
}
