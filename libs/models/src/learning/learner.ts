import type { Model, ModelCard, Network } from '../index';
import type { Random, SynthesisOptions } from '@nearblue/science/synthesis';
import type { Presets } from './settings';
import type { Truth } from './truth';

/** Rows of features and of targets, each row by row. A target that is NaN is not learnt. */
export interface Examples {
  features: Float32Array;
  targets: Float32Array;
}

/** Takes and gives one array for each quantity. No result is screened out. */
export type Predict = (inputs: Float32Array[]) => Promise<ArrayLike<number>[]>;

/** A model's networks, ready to run. In training it has only those that are finished. */
export interface Chain {
  card: Pick<ModelCard, 'inputBandsNm' | 'encoding' | 'inputRange' | 'shapeRange'>;
  networks: readonly Network[];
  /** From the first network's features, the logarithm of each result's relative uncertainty. */
  uncertainty?: Network;
  /** The models in the learner's `needs`, by name. */
  upstream: Readonly<Record<string, Model>>;
}

export const chainOf = (model: Model, upstream: Chain['upstream'] = {}): Chain => ({
  card: model.card,
  networks: model.networks,
  uncertainty: model.runUncertainty,
  upstream,
});

/** One network of a model. */
export interface Step {
  name: string;
  /** What it takes and gives, as physical quantities. */
  inputs: readonly string[];
  outputs: readonly string[];
  units: string;
  /** Its features and raw outputs in words, for the ONNX file. */
  coding: { features: string; outputs: string };
  /** Set where some features are nearly functions of the others. */
  collinear?: boolean;
  /** It may run the networks before its own. */
  examplesOf: (truth: Truth) => Promise<Examples>;
  /** Its inputs from the model's. Left out, they are the same. */
  inputsFrom?: (spectra: Float32Array[]) => Promise<Float32Array[]>;
  predict: Predict;
}

export type Simulation = Omit<SynthesisOptions, 'wavelengthsNm'>;

/** All that training, scoring and `explain` know about a model, at one sensor's bands. */
export interface Learner {
  name: string;
  /** It goes into the keys of spectra and runs, so change it with any change to what they give. */
  revision?: string;
  presets: Presets;
  /** Other models, whose results it takes. */
  needs: readonly string[];
  bandsNm: readonly number[];
  /** The sensor's bands, then any others that a spectrum may lack. Named as tables name them. */
  inputs: readonly string[];
  /** The results, then whatever else its networks learn from. */
  targets: readonly string[];
  /** What it is scored on, with an uncertainty each. */
  results: readonly string[];
  units: string;
  /** What a table must hold to fit or score it, in words. */
  measurements: { what: string; advice: string };
  /** Where the simulation needs the phytoplankton's absorption. */
  wavelengthsNm: readonly number[];
  simulate(simulation: Simulation): Truth;
  withNoise(truth: Truth, random: Random): Truth;
  steps(chain: Chain): Step[];
  predict(chain: Chain): Predict;
  /** The results and their `_unc` by name, as retrieval gives them. */
  estimate(inputs: Float32Array[], chain: Chain): Promise<Record<string, Float32Array>>;
  /** The results of the simple method that it must beat. */
  baseline(inputs: Float32Array[]): ArrayLike<number>[] | undefined;
}

export interface Trainable {
  name: string;
  forSensor(sensor: { id: string; bandsNm: readonly number[] }): Learner;
}
