import { findLearner } from '@nearblue/products';
import { chainOf, type Chain, type Learner, type Truth } from '@nearblue/models/learning';
import { loadShippedModel, type Model, type ModelSource, type Score } from '@nearblue/models';
import { mard } from '@nearblue/science/statistics';

const percent = (share: number) => (Number.isNaN(share) ? null : Number((100 * share).toFixed(3)));

/** The models whose results a learner takes. */
export async function upstreamOf(
  { needs }: Learner,
  sensor: string,
  source: ModelSource = loadShippedModel,
): Promise<Chain['upstream']> {
  const models: Record<string, Model> = {};
  for (const name of needs) models[name] = await source(name, sensor);
  return models;
}

/** A model's errors, through the same function that retrieval uses; and the baseline's, on the same spectra. */
export async function scoreModel(model: Model, truth: Truth, source?: ModelSource): Promise<Score> {
  const learner = findLearner(model.card);
  const chain = chainOf(model, await upstreamOf(learner, model.card.sensor, source));
  const values = await learner.estimate(truth.inputs, chain);
  const baseline = learner.baseline(truth.inputs);
  const results = learner.results.map((name, r) => {
    const [estimated, unc, known] = [values[name], values[`${name}_unc`], truth.targets[r]];
    const rows = [...known.keys()].filter((row) => !Number.isNaN(estimated[row] + known[row]));
    const mardOf = (estimates: ArrayLike<number>) => {
      const given = rows.filter((row) => !Number.isNaN(estimates[row]));
      return percent(
        mard(
          given.map((row) => estimates[row]),
          given.map((row) => known[row]),
        ),
      );
    };
    const within = rows.filter((row) => Math.abs(estimated[row] - known[row]) <= unc[row]);
    return {
      n: rows.length,
      mard: mardOf(estimated),
      coverage: percent(within.length / rows.length),
      baseline: baseline ? mardOf(baseline[r]) : null,
    };
  });
  return {
    n: Math.max(...results.map(({ n }) => n)),
    mardPercent: results.map((result) => result.mard),
    ...(model.runUncertainty && { coveragePercent: results.map(({ coverage }) => coverage) }),
    baselineMardPercent: results.map((result) => result.baseline),
  };
}

/** Figures by result, as the papers print them. */
export const formatByBand = (values: Score['mardPercent'] | undefined, digits = 2) =>
  values?.map((value) => value?.toFixed(digits) ?? '–').join(' / ') ?? '–';
