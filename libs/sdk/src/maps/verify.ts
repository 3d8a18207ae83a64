import { messageOf } from '@nearblue/core/errors';
import { countOf, formatBytes } from '@nearblue/core/text';
import {
  concludeVerification,
  firstOfEach,
  planRepair,
  recordsToRepair,
  verifyStore,
  type Conclusion,
} from '@nearblue/graph/verify';
import type { Verified } from '@nearblue/jobs';
import { requireSpec } from '@nearblue/record';
import { existingStore, type Damage, type Store } from '@nearblue/store';
import { cancellable, type Options } from '../caller';
import { CancelledError } from '../errors';
import { contextOf } from '../options/selection';
import { storeOf } from '../options/values';
import { answer } from '../outcome';
import { withCluster } from '../temporal/cluster';

const MAX_LINES = 25;

async function rebuild(store: Store, damage: readonly Damage[], options: Options) {
  const jobs = await planRepair(store, damage, contextOf(options, {}));
  for (const name of recordsToRepair(damage)) {
    const { jobFor, runRecord } = await import('../records/record');
    await requireSpec(store, name)
      .then((spec) => runRecord(jobFor(spec, 'none', options), options))
      .catch((error: unknown) => {
        if (error instanceof CancelledError) throw error;
        options.sayOnce(`warning: ${messageOf(error)}`);
      });
  }
  if (jobs.length === 0) return;
  const { runJobs } = await import('../temporal/job-lists');
  const listing = { name: 'repair', summary: `Repair ${countOf(jobs.length, 'version')}`, jobs };
  const { results = [] } = await withCluster(options, storeOf(options), (cluster) =>
    runJobs(cluster, listing, options),
  );
  for (const { error } of results) if (error) options.sayOnce(`warning: ${error.message}`);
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

export const answerVerified = ({ verified, messages }: Conclusion) =>
  answer(
    verified,
    linesOf(verified),
    messages.length > 0 ? { messages, badInput: false } : undefined,
  );

export async function verify(options: Options) {
  const { repair = false } = options;
  const store = await existingStore(storeOf(options), { writes: repair });
  const found = await cancellable(options, (signal) =>
    verifyStore(store, {
      adopt: repair,
      signal,
      onProgress: (done, total) => options.progress({ stage: 'checking folders', done, total }),
    }),
  );
  if (repair) await rebuild(store, firstOfEach(found.damage), options);
  return answerVerified(await concludeVerification(store, found, repair));
}
