// Planning from what made the published versions. It needs no source, which may be long gone.
import pMap from 'p-map';
import { COMPOSITE_VERSION } from '@nearblue/composite';
import {
  NO_RESULT,
  planKey,
  saveReport,
  type PeriodJob,
  type Plan,
  type Version,
} from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import { manifestKey, type Files, type Manifest } from '@nearblue/publish';
import { getRecord, readPointer, requireRecord, type Store } from '@nearblue/store';
import { spanKey } from '@nearblue/ancillary';
import { outputsFor } from './outputs';
import { workFor, type Planned } from './work';

const RECORDS_AT_ONCE = 32;

/** Every period's plan that the store holds, by key. */
export async function storedPlans(store: Store): Promise<Map<string, Plan>> {
  const plans = await pMap(
    await store.folders('plans'),
    async (plan) => {
      const record = await getRecord<Plan>(store, planKey({ plan }));
      return record ? [[plan, record] as const] : [];
    },
    { concurrency: RECORDS_AT_ONCE },
  );
  return new Map(plans.flat());
}

/** A version that another run has replaced meanwhile must not come back with older granules. */
async function stillPublished(store: Store, versions: readonly Version[]): Promise<Manifest[]> {
  const manifests: Manifest[] = [];
  for (const version of versions) {
    if ((await readPointer(store, version.folder))?.key === version.key)
      manifests.push(await requireRecord<Manifest>(store, manifestKey(version)));
  }
  return manifests;
}

export async function planFromStored(
  store: Store,
  job: PeriodJob,
  { plan: key, versions }: NonNullable<PeriodJob['stored']>,
): Promise<Planned> {
  const message = `The store no longer holds all that ${job.period.name} was made from. Run "nearblue rerun" again, which then takes the source.`;
  const lost = { result: { ...NO_RESULT, error: { message, badInput: false } } };
  const before = await getRecord<Plan>(store, planKey({ plan: key }));
  if (before?.recipe.version !== COMPOSITE_VERSION) return lost;
  const manifests = await stillPublished(store, versions);
  if (manifests.length === 0) return { result: NO_RESULT };

  const reportOf = ({ used, failed, skipped }: Files) =>
    saveReport(store, { used, failed, skipped, notes: [] });
  const { granules, listedAt, createdAt } =
    manifests.find(({ inputs }) => inputs.composite) ?? manifests[0];
  const atmosphere = manifests.find((manifest) => manifest.atmosphere)?.atmosphere;
  const inputs = {
    ...before,
    listedAt: listedAt ?? createdAt,
    report: await reportOf(granules),
    air: before.air && atmosphere && { ...before.air, report: await reportOf(atmosphere) },
  };
  const subject = { products: manifests.map(({ product }) => product) };
  const outputs = await outputsFor({ ...job, subject }, inputs, {
    models: modelsIn(store),
    air: (name) => before.outputs.find(({ product }) => product === name)?.air,
  });
  const planned = await workFor(store, { ...inputs, outputs }, [], subject);
  const steps = planned.work.retrieve.flatMap((i) => Object.keys(outputs[i].air?.steps ?? {}));
  for (const span of inputs.air?.spans ?? [])
    if (steps.includes(span.product) && !(await store.has(spanKey(span)))) return lost;
  return planned.work.batches.length > 0 ? lost : planned;
}
