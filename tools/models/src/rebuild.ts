// Trains a shipped model by the steps of the `train` workflow, in a store of its own.
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { referencePath } from '@nearblue/assets';
import { findLearner } from '@nearblue/catalogue';
import { storeMeasured } from '@nearblue/evaluation';
import type { TrainJob } from '@nearblue/jobs';
import {
  otherFolder,
  packageStore,
  readModel,
  slotFolder,
  writeModel,
  type ModelCard,
} from '@nearblue/models';
import type { Sensor } from '@nearblue/sensors';
import { createStore, INCOMING } from '@nearblue/store';
import { fitModel, trainingTasks } from '@nearblue/training';
import { readSet, REFERENCE_SETS } from './reference-data';

/** Only the standard model meets measured spectra. The others ship beside it, for comparison. */
const VARIANTS = { standard: 'default', simulated: 'default', paper: 'paper' } as const;

export async function rebuildModel(
  sensor: Sensor,
  variant: keyof typeof VARIANTS,
): Promise<ModelCard> {
  const learner = findLearner({ name: 'uv-reflectance', sensor: sensor.id });
  const shipped = await packageStore();
  const folder = await mkdtemp(join(tmpdir(), 'nearblue-models-'));
  try {
    const store = await createStore(folder);
    const job: TrainJob = {
      store: folder,
      name: 'uv-reflectance',
      sensor: sensor.id,
      settings: learner.presets[VARIANTS[variant]],
      measured: [],
    };
    const hasData = existsSync(referencePath('.'));
    if (!hasData)
      console.error(
        `No reference data at ${referencePath('.')}, so it learns from simulated spectra alone.`,
      );
    for (const set of hasData ? REFERENCE_SETS : []) {
      const share = variant === 'standard' ? set.share : 0;
      job.measured.push(
        await storeMeasured(store, await readSet(set, learner), { learner, share }),
      );
    }
    await trainingTasks.synthesiseSpectra(store, job);
    const { run } = await fitModel(job, {
      report: ({ network, epoch, epochs, validationLoss }) =>
        console.error(`${sensor.id}, ${network}: epoch ${epoch}/${epochs}, loss ${validationLoss}`),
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
