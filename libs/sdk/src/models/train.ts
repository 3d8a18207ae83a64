// `train`: from its flags and files to a job, and from the job's result to a summary.
import { basename } from 'node:path';
import { choose, InputError } from '@nearblue/core/errors';
import { countOf, dashed } from '@nearblue/core/text';
import { loadStations } from '@nearblue/insitu';
import type { TrainJob } from '@nearblue/jobs';
import {
  currentEntry,
  filesAt,
  type MeasuredSet,
  type ModelFiles,
  type OwnShapes,
} from '@nearblue/models';
import {
  forFineTuning,
  lengthOf,
  PRESET_NAMES,
  type Learner,
  type TrainingSettings,
} from '@nearblue/models/learning';
import { ALL_MODEL_NAMES, findLearner, isRadianceModel } from '@nearblue/products';
import { findSensor, type Sensor } from '@nearblue/sensors';
import { createStore, type Store } from '@nearblue/store';
import { storeOwnShapes } from '@nearblue/training';
import { seenBy, SPLITS, storeMeasured } from '@nearblue/validation/evaluation';
import type { Options, OptionsOf } from '../caller';
import { sayNotes } from '../options/stations';
import { parseShare, required, storeOf } from '../options/values';
import { withPool } from '../temporal/local-worker';
import { runTrain } from '../temporal/run-workflow';
import { findModel, requireSensor } from './choice';
import { readMeasured } from './measured-files';
import { answerTrained, overridesOf } from './train-options';
import { trainOnRadiances } from './train-radiances';

/** Each of these flags means nothing without the other. */
const NEEDS = [
  ['phytoplanktonShare', 'phytoplankton'],
  ['fineTuneShare', 'fineTune'],
  ['splitBy', 'fineTune'],
  ['where', 'fineTune'],
] as const;

function shareOf(
  options: Options,
  name: 'phytoplanktonShare' | 'fineTuneShare',
  standard: string,
): number {
  const share = parseShare(`--${dashed(name)}`, options[name] ?? standard);
  if (share > 0) return share;
  throw new InputError(`--${dashed(name)} is 0, so the file would not be used. Raise it.`);
}

async function startingModel(store: Store, name: string, sensor: Sensor, options: Options) {
  const { from = options.fineTune && name } = options;
  if (from === undefined || from === 'scratch') return undefined;
  const entry = await findModel(store, from, sensor.id);
  requireSensor(entry, sensor.id);
  if (entry.card.name !== name)
    throw new InputError(
      `--from ${from} is a ${entry.card.name} model. Give a ${name} model, or "scratch".`,
    );
  return filesAt(entry);
}

/** A model that is fine-tuned keeps its preset and its layers. */
function presetFor(
  { presets }: Learner,
  asked: string | undefined,
  parent: ModelFiles | undefined,
): TrainingSettings {
  const name = asked === undefined ? undefined : choose('preset', asked, PRESET_NAMES);
  if (!parent) return presets[name ?? 'default'];
  const { id, encoding, training } = parent.card;
  const own = encoding === presets.paper.encoding ? 'paper' : 'default';
  if (name && name !== own)
    throw new InputError(
      `The starting model ${id} has the ${own} preset. Leave out --preset, or give --from scratch.`,
    );
  return { ...forFineTuning(presets[own]), hiddenWidths: training.hiddenWidths as number[] };
}

async function ownShapes(
  store: Store,
  learner: Learner,
  options: Options,
): Promise<OwnShapes | undefined> {
  if (options.phytoplankton === undefined) return undefined;
  const share = shareOf(options, 'phytoplanktonShare', '50%');
  const [{ frame, summary }] = await loadStations([options.phytoplankton], { say: options.say });
  sayNotes(options, summary, []);
  const shapes = await storeOwnShapes(
    store,
    { file: basename(summary.file), frame, share },
    learner,
  );
  options.say(
    `${shapes.file}: ${shapes.spectra} of ${countOf(summary.stations, 'row')} are whole spectra, and are used`,
  );
  return shapes;
}

async function measuredSets(
  store: Store,
  learner: Learner,
  options: Options,
  parent?: ModelFiles,
): Promise<MeasuredSet[]> {
  if (!options.fineTune) return [];
  const splitBy =
    options.splitBy === undefined ? undefined : choose('group', options.splitBy, SPLITS);
  const share = shareOf(options, 'fineTuneShare', '10%');
  const grouped = await readMeasured(options.fineTune, learner, options, splitBy !== 'cruise');
  const seen = new Set(seenBy(parent ?? {}));
  const set = await storeMeasured(store, grouped, { learner, share, splitBy, seen });
  const { fit, validation, heldOut } = set.parts;
  const ungrouped = lengthOf(grouped.truth) - fit.rows - validation.rows - heldOut.rows;
  options.say(
    `${set.name}: split by ${set.splitBy} into ${fit.rows} spectra to fit, ${validation.rows} to calibrate and ${heldOut.rows} to score`,
  );
  if (ungrouped > 0)
    options.say(
      `warning: ${set.name}: ${countOf(ungrouped, 'row')} with no ${set.splitBy} cannot be used`,
    );
  return [set];
}

async function modelsInUse(store: Store, names: readonly string[], sensor: string) {
  const ids: Record<string, string> = {};
  for (const name of names) ids[name] = (await currentEntry(store, { name, sensor })).card.id;
  return names.length > 0 ? ids : undefined;
}

export async function train(options: OptionsOf<'train'>) {
  const name = choose('model', options.model, ALL_MODEL_NAMES);
  if (isRadianceModel(name)) return trainOnRadiances(name, options);
  if ((options.holdOut ?? options.days) !== undefined)
    throw new InputError(
      `${name} learns from simulated spectra, and takes no --hold-out or --days. Leave them out.`,
    );
  const sensor = findSensor(required(options.sensor, '--sensor', 'viirs-snpp'));
  for (const [flag, needed] of NEEDS) {
    if (options[flag] !== undefined && options[needed] === undefined)
      throw new InputError(
        `--${dashed(flag)} needs --${dashed(needed)}. Add that, or leave it out.`,
      );
  }
  const [location, overrides] = [storeOf(options), overridesOf(options)];
  const store = await createStore(location);
  const parent = await startingModel(store, name, sensor, options);
  const learner = findLearner({ name, sensor: sensor.id });
  const job: TrainJob = {
    store: location,
    name,
    sensor: sensor.id,
    settings: { ...presetFor(learner, options.preset, parent), ...overrides },
    phytoplankton: await ownShapes(store, learner, options),
    measured: await measuredSets(store, learner, options, parent),
    parent: parent?.card.id,
    upstream: await modelsInUse(store, learner.needs, sensor.id),
    requireGpu: options.requireGpu,
  };
  const result = await withPool(options, (pool) =>
    runTrain(options, job, options.worker ? pool : undefined),
  );
  return answerTrained(result);
}
