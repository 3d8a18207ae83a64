// The network of a model of radiances.
import type { TrainingProgress } from '@nearblue/jobs';
import type { Examples } from '@nearblue/models/learning';
import { keyOf, type Store } from '@nearblue/store';
import { seededRandom, shuffled } from '@nearblue/science/synthesis';
import type { Backend } from '../backend';
import { asSigmoid, randomDense, type Dense } from '../dense';
import type { Lesson } from '../fit';
import { resume, type Fitted } from '../resumable';
import { foldIn, type Affine } from '../whitening';
import { loadRadianceData, type RadianceData } from './examples';

/** These choose the epoch whose weights are kept. */
const VALIDATION_SHARE = 0.1;

type Loaded = Awaited<ReturnType<typeof loadRadianceData>>;

/** To zero mean and unit variance. The components are uncorrelated already. */
function standardising(features: Float32Array, width: number): Affine {
  const rows = features.length / width;
  const [means, squares] = [0, 1].map(() => new Float64Array(width));
  features.forEach((value, i) => (means[i % width] += value / rows));
  features.forEach((value, i) => (squares[i % width] += (value - means[i % width]) ** 2 / rows));
  const scales = Array.from(squares, (variance) => 1 / (Math.sqrt(variance) || 1));
  return {
    matrix: scales.map((scale, i) => scales.map((_, j) => (i === j ? scale : 0))),
    offset: scales.map((scale, i) => -means[i] * scale),
  };
}

/**
 * It is fitted with tanh units on standardised inputs, which is far quicker. Both are then folded
 * into the weights, which gives exactly the paper's form: sigmoid units on inputs from 0 to 1.
 */
export function finishedNetwork({ examplesOf, pairs }: Loaded, fitted: Dense): Dense {
  return asSigmoid(foldIn(standardising(examplesOf(pairs).features, fitted.widths[0]), fitted));
}

export const widthsOf = ({ job }: RadianceData, { basis }: Loaded) => [
  basis.featureRange.length,
  ...job.training.hiddenWidths,
  basis.targetRange.length,
];

function lessonFrom(lessons: RadianceData, loaded: Loaded): Lesson {
  const [{ training }, { examplesOf, pairs }] = [lessons.job, loaded];
  const widths = widthsOf(lessons, loaded);
  const [inputs, outputs] = [widths[0], widths[widths.length - 1]];
  const all = examplesOf(pairs);
  const { matrix, offset } = standardising(all.features, inputs);
  const features = all.features.map(
    (value, i) => value * matrix[i % inputs][i % inputs] + offset[i % inputs],
  );
  const taking = (rows: readonly number[]): Examples => {
    const taken = (values: Float32Array, width: number) => {
      const some = new Float32Array(rows.length * width);
      rows.forEach((row, i) =>
        some.set(values.subarray(row * width, (row + 1) * width), i * width),
      );
      return some;
    };
    return { features: taken(features, inputs), targets: taken(all.targets, outputs) };
  };
  const randomFor = (purpose: string | number) =>
    seededRandom(parseInt(keyOf([training.seed, purpose]).slice(0, 8), 16));
  const rows = shuffled([...pairs.day.keys()], randomFor('split'));
  const validation = rows.splice(0, Math.ceil(VALIDATION_SHARE * rows.length));
  return {
    ...training,
    widths,
    activation: 'tanh',
    loss: 'squared',
    drawEpoch: (epoch) => Promise.resolve(taking(shuffled(rows, randomFor(epoch)))),
    validation: taking(validation),
  };
}

export function runOnRadiances(
  store: Store,
  lessons: RadianceData,
  backend: Backend,
  report: (progress: TrainingProgress) => void,
): Promise<Fitted> {
  const [{ job, prepared }, { device }] = [lessons, backend];
  return resume(
    store,
    {
      key: `training/runs/${keyOf([prepared, job.training, device.backend, device.kind])}.json`,
      isFinished: ({ fits }) => fits.at(0)?.done ?? false,
      async learn(fit) {
        const lesson = lessonFrom(lessons, await loadRadianceData(store, lessons));
        await fit(job.product, lesson, randomDense(lesson.widths, seededRandom(job.training.seed)));
      },
    },
    backend,
    report,
  );
}
