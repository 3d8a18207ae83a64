// The recipe of any model: its networks in turn, and then their uncertainty.
import { interleaved, separated, type Chain, type Step } from '@nearblue/models/learning';
import type { ModelCard, Network } from '@nearblue/models';
import { randomDense, type Dense } from './dense';
import { rangesOf, type Ranges } from './examples';
import { predict } from './fit';
import { prepareSets, type Course, type TrainingSets } from './sets';
import { learnUncertainty } from './uncertainty';
import { applyAffine, foldIn, inverseOf } from './whitening';

/** Raise it with any change to what a training gives, so that stored runs are not reused. */
export const TRAINING_VERSION = 1;

export interface Learnt extends Ranges, Required<Pick<ModelCard, 'calibratedOn'>> {
  /** Their outputs, side by side, are the first step's. */
  networks: Dense[];
  /** Likewise for each later step. */
  further?: Dense[][];
  uncertainty: Dense;
}

async function learnStep(
  course: Course,
  lessons: TrainingSets,
  step: Step,
  parent?: readonly Dense[],
) {
  const { tf, settings, fit } = course;
  const whitening = await lessons.whiteningFor(step);
  const names = settings.networkPerBand ? step.outputs : [step.name];
  const width = step.outputs.length / names.length;
  const networks: Dense[] = [];
  for (const [n, name] of names.entries()) {
    const widths = [whitening.offset.length, ...settings.hiddenWidths, width];
    const initial = parent
      ? foldIn(inverseOf(whitening), parent[n])
      : randomDense(widths, lessons.randomFor(name));
    const examples = await lessons.examplesFor(name, async (truth) => {
      const { features, targets } = await step.examplesOf(truth);
      return {
        features: applyAffine(whitening, features),
        targets: names.length > 1 ? targets.filter((_, i) => i % names.length === n) : targets,
      };
    });
    const lesson = { ...settings, ...examples, widths: initial.widths, loss: 'absolute' } as const;
    networks.push(await fit(name, lesson, initial));
  }
  const run: Network = (features) => {
    const white = applyAffine(whitening, features);
    const outputs = networks.flatMap((network) => separated(predict(tf, network, white), width));
    return Promise.resolve(interleaved(outputs));
  };
  return { run, networks: networks.map((network) => foldIn(whitening, network)) };
}

export async function learnModel(course: Course): Promise<Learnt> {
  const { settings, learner, upstream, parent } = course;
  const lessons = prepareSets(course);
  const finished: Network[] = [];
  const card: Chain['card'] = {
    inputBandsNm: [...learner.bandsNm],
    encoding: settings.encoding,
    inputRange: learner.bandsNm.map(() => [-Infinity, Infinity]),
  };
  const chain = { card, networks: finished, upstream };
  const learnt: Dense[][] = [];
  for (const [s, step] of learner.steps(chain).entries()) {
    const { run, networks } = await learnStep(course, lessons, step, parent?.[s]);
    finished.push(run);
    learnt.push(networks);
  }
  return {
    networks: learnt[0],
    further: learnt.slice(1),
    ...(await learnUncertainty(course, lessons, chain)),
    ...rangesOf(lessons.sample.inputs.slice(0, learner.bandsNm.length)),
  };
}
