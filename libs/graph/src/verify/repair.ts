// The jobs that build again, under the same keys, what is damaged.
import { posix } from 'node:path';
import { versionFolder, type PeriodJob } from '@nearblue/jobs';
import { RECORDS } from '@nearblue/record';
import { relocate, updateKnownDamage, type Damage, type Store } from '@nearblue/store';
import { listVersions, neededKeys } from '../cleanup/needed';
import { storedPlans } from '../plans';
import { jobOf, type Context } from '../status/job';
import { stillDamaged } from './check';
import { mend } from './heal';
import { unitOf, versionAround } from './kinds';

/** A version's job, with its own settings and models, makes the same keys while its inputs last. */
async function rebuildingJobs(
  store: Store,
  { folders, keys }: { folders: ReadonlySet<string>; keys: ReadonlySet<string> },
  context: Omit<Context, 'changes'>,
): Promise<PeriodJob[]> {
  if (folders.size + keys.size === 0) return [];
  const [plans, versions] = [await storedPlans(store), await listVersions(store)];
  const needed = neededKeys(versions, plans, new Set());
  const planned = new Map(
    [...plans].flatMap(([plan, { nodes }]) =>
      nodes.map(({ key, inputs }) => [key, { plan, inputs }]),
    ),
  );
  const left = new Set(keys);
  return versions.flatMap(({ folder, key, head }) => {
    if (!head) return [];
    const { plan, inputs = head.inputs.batches?.map((batch) => batch.key) ?? [] } =
      planned.get(key) ?? {};
    const own = [
      ...(folders.has(versionFolder({ folder, key })) ? [key] : []),
      ...inputs.filter((input) => needed.has(key) && left.delete(input)),
    ];
    if (own.length === 0) return [];
    const job = jobOf(
      { folder, head: relocate(store, head, head.asked?.store) },
      { ...context, changes: {} },
    );
    const { radiances } = job.settings;
    if (radiances) radiances.model = head.models[head.product];
    const isStored = plan !== undefined && !radiances && !job.subject.variable;
    return {
      ...job,
      brief: true,
      rebuild: { keys: own, models: head.models },
      stored: isStored ? { plan, versions: [{ folder, key }] } : undefined,
    };
  });
}

/** Mends what needs no run, and gives the jobs for the rest: versions, and the sums and spans behind them. */
export async function planRepair(
  store: Store,
  damage: readonly Damage[],
  context: Omit<Context, 'changes'>,
): Promise<PeriodJob[]> {
  const mended = await mend(store, damage);
  const versions = (await stillDamaged(store, damage)).flatMap(
    ({ unit }) => versionAround(unit) ?? [],
  );
  const keys = new Set(mended.map(({ unit }) => posix.basename(unit, '.fields')));
  return rebuildingJobs(store, { folders: new Set(versions.map(versionFolder)), keys }, context);
}

/** What a repair has left, each with what the user can do. The store forgets the rest. */
export async function finishRepair(store: Store, damage: readonly Damage[]) {
  const left = await stillDamaged(store, damage);
  await updateKnownDamage(store, { mended: damage, found: left });
  return left.map((one) => ({ ...one, cure: unitOf(one.unit)?.kind.cure ?? '' }));
}

/** The names of the records in which something is damaged. */
export const recordsToRepair = (damage: readonly Damage[]) => [
  ...new Set(
    damage.flatMap(
      ({ unit }) => new RegExp(`^${RECORDS}/([^/]+)/(?!trends/)`).exec(unit)?.[1] ?? [],
    ),
  ),
];
