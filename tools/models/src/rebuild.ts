// Trains a shipped model by the steps of the `train` workflow, in a store of its own.
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { referencePath } from '@nearblue/core/assets';
import { findLearner } from '@nearblue/products';
import { storeMeasured } from '@nearblue/validation/evaluation';
import type { TrainJob } from '@nearblue/jobs';
import {
  currentEntry,
  otherFolder,
  packageStore,
  readModel,
  slotFolder,
  writeModel,
  type ModelCard,
  type Slot,
} from '@nearblue/models';
import { createStore, INCOMING } from '@nearblue/store';
import { fitModel, trainingTasks } from '@nearblue/training';
import { CDOM_SETS } from './cdom-data';
import { readSet, REFERENCE_SETS, type ReferenceSet } from './reference-data';

/** Only the standard model is fitted to measured spectra. The others ship beside it, for comparison. */
const VARIANTS = { standard: 'default', simulated: 'default', paper: 'paper' } as const;

const SETS: Partial<Record<string, ReferenceSet[]>> = {
  'uv-reflectance': REFERENCE_SETS,
  cdom: CDOM_SETS,
};

export async function rebuildModel(slot: Slot, variant: keyof typeof VARIANTS): Promise<ModelCard> {
  const learner = findLearner(slot);
  const shipped = await packageStore();
  const folder = await mkdtemp(join(tmpdir(), 'nearblue-models-'));
  try {
    const store = await createStore(folder);
    const job: TrainJob = {
      store: folder,
      ...slot,
      settings: learner.presets[VARIANTS[variant]],
      measured: [],
    };
    for (const name of learner.needs) {
      const { card } = await currentEntry(undefined, { ...slot, name });
      job.upstream = { ...job.upstream, [name]: card.id };
    }
    const hasData = existsSync(referencePath('.'));
    if (!hasData)
      console.error(
        `No reference data at ${referencePath('.')}, so it learns from simulated spectra alone.`,
      );
    for (const set of (hasData && SETS[slot.name]) || []) {
      const share = variant === 'standard' ? set.share : 0;
      const wholeTo = set.calibrates ? 'validation' : 'heldOut';
      job.measured.push(
        await storeMeasured(store, await readSet(set, learner), { learner, share, wholeTo }),
      );
    }
    await trainingTasks.synthesiseSpectra(store, job);
    const { run } = await fitModel(job, {
      report: ({ network, epoch, epochs, validationLoss }) =>
        console.error(
          `${slot.sensor}, ${network}: epoch ${epoch}/${epochs}, loss ${validationLoss}`,
        ),
    });
    const id = await trainingTasks.validateModel(store, { job, run });
    await trainingTasks.registerModel(store, { job, id });
    const files = await readModel(store, `${slotFolder(job)}/${id}`);
    if (!files) throw new Error(`The model ${id} was not registered`);
    const place = variant === 'standard' ? slotFolder(job) : otherFolder(id);
    await shipped.remove(place);
    await writeModel(shipped, place, files);
    return files.card;
  } finally {
    await rm(folder, { recursive: true, force: true });
    await shipped.remove(INCOMING);
  }
}
