import { InputError } from '@nearblue/core/errors';
import type { OrbitJob, PeriodJob } from '@nearblue/jobs';
import { entryOf, promotedEntry } from '@nearblue/models';
import type { Store } from '@nearblue/store';

/** The days whose orbits a job reads, and the model that maps them. Training takes none. */
export async function chooseModel(
  store: Store,
  { settings, period, subject, collocate }: PeriodJob,
): Promise<{ job: OrbitJob; model?: string }> {
  const { sensor, radiances = { source: settings.source }, resolution = '4km' } = settings;
  const slot = { name: subject.products[0], sensor };
  const job = { product: slot.name, settings: { ...settings, radiances }, period };
  if (collocate) return { job: { ...job, ...collocate } };
  const entry = await (radiances.model
    ? entryOf(store, slot, radiances.model)
    : promotedEntry(store, slot));
  if (!entry)
    throw new InputError(
      `No ${slot.name} model is in use for ${sensor} in this store, and none ships, since it must learn the instrument from real orbits. Run "nearblue train ${slot.name} --sensor ${sensor}", and then "nearblue models promote".`,
    );
  const { id, radiances: facts } = entry.card;
  const simulatedModel = facts?.simulated ? id : undefined;
  return { job: { ...job, settings: { ...job.settings, resolution }, simulatedModel }, model: id };
}
