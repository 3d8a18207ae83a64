// The operations for training and the registry.
import { ALL_MODEL_NAMES, MODEL_NAMES, RADIANCE_NAMES } from '@nearblue/products';
import {
  argument,
  grouped,
  list,
  numbers,
  numeric,
  operation,
  optional,
  several,
  text,
  toggle,
} from './flag';
import { JOB, worker } from './job-flags';
import { FORMATS, reportOut, ROW_FLAGS } from './table-flags';

const { sensor, keepGranules } = JOB;
const model = optional(
  argument(
    '[model...]',
    `an id or its start; or a name such as ${MODEL_NAMES[0]}, for the one in use by --sensor`,
  ),
);
const MEASURED = `spectra or matchups with what the model estimates: ${FORMATS}`;

export const requireGpu = toggle('fail rather than train on a CPU');

const TRAIN_EXAMPLES = `
Examples:
  nearblue train ${MODEL_NAMES[0]} --sensor viirs-snpp
  nearblue train ${MODEL_NAMES[0]} --sensor modis-aqua --fine-tune cruises/*.sb
  nearblue train ${RADIANCE_NAMES[0]} --sensor tropomi --period 2020-08..2020-12 --hold-out 2020-10`;

const TRAIN = {
  model: argument('<model>', ALL_MODEL_NAMES.join(', ')),
  sensor,
  preset: text('<name>', "default, or paper for the paper's own networks"),
  requireGpu,
  worker,
  ...grouped("In place of the preset's:", {
    seed: numeric('<n>', 'the same seed and backend give the same model'),
    spectra: numeric('<n>', 'how many to simulate, or the most pixels to fit'),
    epochs: numeric('<n>', 'the most passes over them'),
    batchSize: numeric('<n>', 'spectra in each step'),
    learningRate: numeric('<rate>', "Adam's first step size"),
    patience: numeric('<n>', 'stop after so many epochs with no gain'),
  }),
  ...grouped('Your own data:', {
    phytoplankton: text('<file>', 'absorption spectra for the simulation, in columns like aph440'),
    phytoplanktonShare: numeric('<share>', 'the share of simulated waters that get them', {
      default: '50%',
    }),
    fineTune: several('<file...>', MEASURED),
    fineTuneShare: numeric('<share>', 'their weight beside the simulated spectra', {
      default: '10%',
    }),
    splitBy: text('<group>', 'cruise or day', { default: 'cruise, with five or more' }),
    from: text(
      '<model>',
      'the id to start from, or "scratch" (default with --fine-tune: the model in use)',
    ),
    ...ROW_FLAGS,
  }),
  ...grouped(`For ${RADIANCE_NAMES.join(', ')}:`, {
    period: list('<a,b>', 'the days to read, named as for reprocess'),
    holdOut: list('<a,b>', 'the days that only score it', { default: 'the last month' }),
    days: numbers('<1,15>', 'days of each month, or "all"', {
      default: '1,15 from NASA, else all',
    }),
    source: text(
      '<place>',
      'of MODIS-Aqua: earthdata (default), a folder tree, or s3://bucket/folder',
    ),
    radiances: text('<place>', "the spectrometer's files", { default: '--source' }),
    resolution: text('<grid>', "of MODIS's maps", { default: '4km' }),
    bbox: numbers('<W,S,E,N>', 'only the pixels in this box'),
    maxFailed: numeric('<share>', 'stop if more orbits than this fail'),
    keepGranules,
  }),
};

export const MODELS = {
  train: operation(
    'simulate spectra or gather orbits, train a model, score it and register it',
    TRAIN,
    TRAIN_EXAMPLES,
  ),
  'models list': operation('every model, and which are in use', {
    name: optional(argument('[name]', 'only models of this name')),
    sensor,
  }),
  'models show': operation("a model's card", { model, sensor }),
  'models promote': operation('put a model in use, unless it is worse than the current one', {
    model: argument('<model...>', 'its id, or the start of it'),
    sensor,
    force: toggle('promote it even if it is worse'),
    rerun: toggle('then make again each published product that it is behind'),
    worker,
    dryRun: toggle('run the promotion check, and change nothing'),
    insitu: several('<file...>', `also compare them on these ${MEASURED}`),
    ...ROW_FLAGS,
  }),
  'models rollback': operation('undo the last promotion', {
    model: optional(
      argument(
        '[model...]',
        'a name, or the id of the model in use (default: the only one promoted)',
      ),
    ),
    sensor,
    rerun: toggle('then publish again what the earlier model gives'),
    worker,
  }),
  'models explain': operation('Shapley values, and error against input noise', {
    ...{ model, sensor, out: reportOut },
    insitu: several('<file...>', `in place of simulated spectra, these ${MEASURED}`),
    ...ROW_FLAGS,
  }),
  'models export': operation('one ONNX file from visible reflectance to UV reflectance and Kd', {
    model: optional(
      argument('[model...]', 'an id, in place of the UV or attenuation model in use'),
    ),
    sensor,
    out: text('<file>', 'what to write: NAME.onnx (required)'),
  }),
  'models import': operation("copy a model's folder into this store", {
    folder: argument('<folder>', 'as "models show" gives it; a folder or s3://bucket/folder'),
  }),
};
