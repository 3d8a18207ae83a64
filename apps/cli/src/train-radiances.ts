// `train`, for a model of radiances.
import { findRadianceProduct } from '@nearblue/products';
import { choose, InputError } from '@nearblue/core/errors';
import type { RadianceTrainJob } from '@nearblue/jobs';
import { PRESET_NAMES } from '@nearblue/models/learning';
import { createStore } from '@nearblue/store';
import { dashed } from '@nearblue/core/text';
import { withPool } from './local-worker';
import { required } from './options';
import { trainingDays, type DayOptions } from './radiance-choices';
import { toRequest } from './request';
import { runRadianceTraining } from './run-workflow';
import { requireSources } from './sources';
import { reportGranules } from './summary';
import { answerTrained, overridesOf, type TrainOptions } from './train-choices';

const FOR_SPECTRA = [
  'phytoplankton',
  'phytoplanktonShare',
  'fineTune',
  'fineTuneShare',
  'splitBy',
  'from',
  'where',
] as const;

export function radianceJob(name: string, options: TrainOptions & DayOptions): RadianceTrainJob {
  const unused = FOR_SPECTRA.find((flag) => options[flag] !== undefined);
  if (unused)
    throw new InputError(
      `${name} learns from orbits, and takes no --${dashed(unused)}. Leave it out.`,
    );
  const text = required(options.period, '--period', '2020-08..2020-12');
  const { settings } = toRequest({
    ...options,
    products: name,
    variables: undefined,
    period: text.split(',')[0],
  });
  const { resolution = '4km', radiances = settings } = settings;
  const preset =
    findRadianceProduct(name).presets[choose('preset', options.preset ?? 'default', PRESET_NAMES)];
  return {
    product: name,
    settings: { ...settings, resolution, radiances },
    ...trainingDays(text, options, radiances.source),
    training: { ...preset, ...overridesOf(options) },
    requireGpu: options.requireGpu,
  };
}

export async function trainOnRadiances(
  name: string,
  options: TrainOptions & DayOptions,
): Promise<number> {
  const job = radianceJob(name, options);
  requireSources(job.settings, options);
  const store = await createStore(job.settings.store);
  const result = await withPool(options, (pool) =>
    runRadianceTraining(job, options.worker ? pool : undefined),
  );
  return answerTrained(options, result, { granules: await reportGranules(store, [result.report]) });
}
