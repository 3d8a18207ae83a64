// What a model's results rest on, as in Wang et al. 2026, Remote Sens. 18, 207, section 5.
import { VERSION } from '@nearblue/core/assets';
import { findLearner } from '@nearblue/products';
import { chainOf, lengthOf, rowsOf, type Step, type Truth } from '@nearblue/models/learning';
import type { Model, ModelCard, ModelSource, Score } from '@nearblue/models';
import { thinned } from '@nearblue/science/statistics';
import { FORMAT_VERSION } from '@nearblue/store';
import { seededRandom, shuffled } from '@nearblue/science/synthesis';
import { BENCHMARK_NAME, benchmark } from './promotion-check';
import type { Grouped } from './measured';
import { scoreModel, upstreamOf } from './score';
import { shapleyValues } from './shapley';

export const NOISE_PERCENT = [5, 10, 20, 50];
const SPECTRA = { noise: 5000, explained: 200, background: 50 };
const SEED = 1;

/** The Shapley values of a whole model, or of one of its networks. */
export interface Attribution {
  inputs: string[];
  outputs: string[];
  units: string;
  shapley: {
    background: number;
    /** The explained spectra, by input. */
    spectra: number[][];
    /** By output. Its `values` are by input and spectrum, in `units`. */
    outputs: { output: string; base: number; meanAbsolute: number[]; values: number[][] }[];
  };
}

export interface Explanation extends Attribution {
  formatVersion: number;
  nearblueVersion: string;
  model: Pick<ModelCard, 'id' | 'name' | 'sensor'>;
  data: string;
  simulated: boolean;
  /** Each network of a model that has several. */
  networks: (Attribution & { name: string })[];
  /** MARD by output, with uniform noise of up to `percent` on one input, or on `all` independently. */
  noise: ({ input: string; percent: number } & Pick<Score, 'n' | 'mardPercent'>)[];
}

async function underNoise(
  score: (truth: Truth) => Promise<Score>,
  truth: Truth,
  names: readonly string[],
) {
  const random = seededRandom(SEED);
  // The same draws serve each level, so that the curves are smooth.
  const draws = truth.inputs.map((band) => band.map(() => 2 * random.uniform() - 1));
  const results: Explanation['noise'] = [];
  for (const input of [...names, 'all']) {
    for (const percent of [0, ...NOISE_PERCENT]) {
      const inputs = truth.inputs.map((band, b) =>
        input === 'all' || input === names[b]
          ? band.map((Rrs, row) => Rrs * (1 + (percent / 100) * draws[b][row]))
          : band,
      );
      const { n, mardPercent } = await score({ ...truth, inputs });
      results.push({ input, percent, n, mardPercent });
    }
  }
  return results;
}

type Explained = Pick<Step, 'inputs' | 'outputs' | 'units' | 'inputsFrom' | 'predict'>;

async function attribute(
  { inputs, outputs, units, inputsFrom, predict }: Explained,
  spectra: Record<'explained' | 'background', Float32Array[]>,
): Promise<Attribution> {
  const explained = (await inputsFrom?.(spectra.explained)) ?? spectra.explained;
  const background = (await inputsFrom?.(spectra.background)) ?? spectra.background;
  const { base, values } = await shapleyValues(predict, explained, background);
  return {
    inputs: [...inputs],
    outputs: [...outputs],
    units,
    shapley: {
      background: background[0].length,
      spectra: explained.map((band) => [...band]),
      outputs: outputs.map((output, o) => ({
        output,
        base: base[o],
        meanAbsolute: values[o].map(
          (byRow) => byRow.reduce((sum, value) => sum + Math.abs(value), 0) / byRow.length,
        ),
        values: values[o].map((byRow) => [...byRow]),
      })),
    },
  };
}

/** Explains a model on the given spectra, or else on simulated ones. */
export async function explainModel(
  model: Model,
  given?: Grouped,
  source?: ModelSource,
): Promise<Explanation> {
  const { id, name, sensor } = model.card;
  const learner = findLearner(model.card);
  const chain = chainOf(model, await upstreamOf(learner, sensor, source));
  const truth = given?.truth ?? benchmark(learner, SPECTRA.noise);
  const order = shuffled([...Array(lengthOf(truth)).keys()], seededRandom(SEED));
  const spectra = {
    explained: rowsOf(truth, order.slice(0, SPECTRA.explained)).inputs,
    background: rowsOf(truth, thinned(order, SPECTRA.background)).inputs,
  };
  const whole = { ...learner, outputs: learner.results, predict: learner.predict(chain) };
  const [steps, networks] = [learner.steps(chain), [] as Explanation['networks']];
  for (const step of steps.length > 1 ? steps : [])
    networks.push({ name: step.name, ...(await attribute(step, spectra)) });
  return {
    formatVersion: FORMAT_VERSION,
    nearblueVersion: VERSION,
    model: { id, name, sensor },
    data: given?.name ?? BENCHMARK_NAME,
    simulated: given?.simulated ?? true,
    ...(await attribute(whole, spectra)),
    networks,
    noise: await underNoise(
      (noisy) => scoreModel(model, noisy, source),
      rowsOf(truth, order.slice(0, SPECTRA.noise)),
      learner.inputs,
    ),
  };
}
