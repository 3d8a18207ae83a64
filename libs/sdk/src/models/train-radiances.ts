// `train`, for a model of radiances.
import { choose, InputError } from '@nearblue/core/errors';
import { dashed } from '@nearblue/core/text';
import type { RadianceTrainJob } from '@nearblue/jobs';
import { PRESET_NAMES } from '@nearblue/models/learning';
import { findRadianceModel } from '@nearblue/products';
import { createStore } from '@nearblue/store';
import type { Options } from '../caller';
import { reportGranules } from '../maps/summary';
import { trainingDays } from '../options/radiances';
import { toRequest } from '../options/request';
import { requireSources } from '../options/sources';
import { required } from '../options/values';
import type { Flags } from '../schemas';
import { withPool } from '../temporal/local-worker';
import { runRadianceTraining } from '../temporal/run-workflow';
import { answerTrained, overridesOf } from './train-options';

const FOR_SPECTRA = [
  'phytoplankton',
  'phytoplanktonShare',
  'fineTune',
  'fineTuneShare',
  'splitBy',
  'from',
  'where',
] as const;

export function radianceJob(name: string, options: Flags): RadianceTrainJob {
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
    findRadianceModel(name).presets[choose('preset', options.preset ?? 'default', PRESET_NAMES)];
  return {
    product: name,
    settings: { ...settings, resolution, radiances },
    ...trainingDays(text, options, radiances.source),
    training: { ...preset, ...overridesOf(options) },
    requireGpu: options.requireGpu,
  };
}

export async function trainOnRadiances(name: string, options: Options) {
  const job = radianceJob(name, options);
  requireSources(job.settings, options);
  const store = await createStore(job.settings.store);
  const result = await withPool(options, (pool) =>
    runRadianceTraining(options, job, options.worker ? pool : undefined),
  );
  return answerTrained(result, await reportGranules(options, store, [result.report]));
}
