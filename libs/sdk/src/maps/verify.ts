import { countOf, formatBytes } from '@nearblue/core/text';
import {
  finishRepair,
  firstOfEach,
  planRepair,
  verifyStore,
  type Verification,
} from '@nearblue/graph/verify';
import { existingStore, type Damage, type Store } from '@nearblue/store';
import { cancellable, type Options } from '../caller';
import { contextOf } from '../options/selection';
import { storeOf } from '../options/values';
import { answer } from '../outcome';
import { withCluster } from '../temporal/cluster';

const MAX_LINES = 25;

/** What `--json` prints. */
export interface Verified extends Pick<Verification, 'objects' | 'bytes'> {
  /** The objects of earlier releases that have no checksum, and those that `--repair` gave one. */
  unchecked: number;
  adopted: number;
  damaged: { path: string; problem: string; repaired: boolean }[];
}

/** Gives what is still damaged, each with its cure. */
async function repair(store: Store, damage: readonly Damage[], options: Options) {
  const jobs = await planRepair(store, damage, contextOf(options, {}));
  if (jobs.length > 0) {
    const { runJobs } = await import('../temporal/job-lists');
    const listing = { name: 'repair', summary: `Repair ${countOf(jobs.length, 'version')}`, jobs };
    const { results = [] } = await withCluster(options, storeOf(options), (cluster) =>
      runJobs(cluster, listing, options),
    );
    for (const { error } of results) if (error) options.sayOnce(`warning: ${error.message}`);
  }
  return finishRepair(store, damage);
}

function linesOf({ objects, bytes, unchecked, adopted, damaged }: Verified): string[] {
  const repaired = damaged.filter((one) => one.repaired).length;
  const found = damaged.length > 0 ? `${damaged.length} damaged or missing` : 'none damaged';
  return [
    ...damaged
      .slice(0, MAX_LINES)
      .map((one) => (one.repaired ? `repaired: ${one.problem}` : one.problem)),
    damaged.length > MAX_LINES && `and ${damaged.length - MAX_LINES} more, which --json lists`,
    `Checked ${countOf(objects, 'object')}, ${formatBytes(bytes)}: ${found}${repaired > 0 ? `, ${repaired} repaired` : ''}.`,
    adopted > 0 && `Gave checksums to ${countOf(adopted, 'object')} of an earlier release.`,
    unchecked > 0 &&
      `An earlier release wrote ${countOf(unchecked, 'object')} with no checksum, which could only be counted and decoded. "nearblue verify --repair" gives them one.`,
  ].filter((line) => line !== false);
}

export async function verify(options: Options) {
  const { repair: repairing = false } = options;
  const store = await existingStore(storeOf(options), { writes: repairing });
  const { objects, bytes, older, damage } = await cancellable(options, (signal) =>
    verifyStore(store, {
      adopt: repairing,
      signal,
      onProgress: (done, total) => options.progress({ stage: 'checking folders', done, total }),
    }),
  );
  const left = repairing ? await repair(store, firstOfEach(damage), options) : undefined;
  const units = left && new Set(left.map(({ unit }) => unit));
  const result: Verified = {
    ...{ objects, bytes, unchecked: repairing ? 0 : older, adopted: repairing ? older : 0 },
    damaged: damage.map(({ unit, key, finding }) => ({
      path: store.locate(key),
      problem: finding,
      repaired: units?.has(unit) === false,
    })),
  };
  const messages =
    left?.map(({ finding, cure }) => `${finding}, and was not repaired. ${cure}`) ??
    damage.slice(0, 1).map(({ finding }) => `${finding}. Run "nearblue verify --repair".`);
  return answer(
    result,
    linesOf(result),
    messages.length > 0 ? { messages, badInput: false } : undefined,
  );
}
