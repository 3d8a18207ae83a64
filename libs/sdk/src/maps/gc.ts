import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@nearblue/core/errors';
import { countOf, formatBytes } from '@nearblue/core/text';
import { findGarbage, otherServers, removeGarbage, type Garbage } from '@nearblue/graph/cleanup';
import { existingStore, whileCleaning, type Store } from '@nearblue/store';
import { serverOf } from '@nearblue/worker';
import type { Options } from '../caller';
import { storeOf } from '../options/values';
import { aligned, answer } from '../outcome';
import { withCluster, type Cluster } from '../temporal/cluster';
import { listRuns } from '../temporal/run-records';

/** Temporal's listing lags a little behind a run's start. */
const LISTING_LAG_MS = 1500;

const sum = (garbage: readonly Garbage[], what: 'objects' | 'bytes') =>
  garbage.reduce((total, one) => total + one[what], 0);

async function lookForGarbage(
  store: Store,
  { client, connection, config }: Cluster,
  { force, say, signal }: Options,
) {
  await sleep(LISTING_LAG_MS);
  signal?.throwIfAborted();
  const other = (await otherServers(store, await serverOf(connection, config))).at(0);
  if (other && !force)
    throw new InputError(
      `Workers of the Temporal server at ${other.address} have used this store within the hour, and its runs cannot be seen from here. Set TEMPORAL_ADDRESS to that server, or if it has no open run, add --force.`,
    );
  const open = await listRuns(client, { open: true });
  const startsMs = open.map(({ startedAt }) => Date.parse(startedAt));
  if (open.length > 0)
    say(
      `${open[0].id}${open.length > 1 ? ` and ${open.length - 1} more are` : ' is'} still open, so working files and all that is recent stay`,
    );
  const found = await findGarbage(store, open.length > 0 ? Math.min(...startsMs) : undefined);
  for (const doubt of found.doubts)
    say(
      `warning: ${doubt}, so all stays that it might have named. Run "nearblue verify --repair".`,
    );
  return { open, garbage: found.garbage };
}

export async function gc(options: Options) {
  const { dryRun = false } = options;
  const store = await existingStore(storeOf(options), { writes: !dryRun });
  const { open, garbage } = await withCluster(options, storeOf(options), (cluster) =>
    dryRun
      ? lookForGarbage(store, cluster, options)
      : whileCleaning(store, async (check) => {
          const found = await lookForGarbage(store, cluster, options);
          await removeGarbage(store, found.garbage, check);
          return found;
        }),
  );
  const [objects, bytes] = [sum(garbage, 'objects'), sum(garbage, 'bytes')];
  const removed = garbage.map(({ kind, key, ...size }) => ({
    kind,
    path: store.locate(key),
    objects: size.objects,
    bytes: size.bytes,
  }));
  const rows = [...new Set(garbage.map(({ kind }) => kind))].map((kind) => {
    const own = garbage.filter((one) => one.kind === kind);
    return [kind, own.length.toLocaleString('en'), formatBytes(sum(own, 'bytes'))];
  });
  return answer(
    { dryRun, objects, bytes, removed, openRuns: open.map(({ id }) => id) },
    rows.length > 0
      ? [
          ...aligned(rows, 1),
          `${dryRun ? 'It would remove' : 'Removed'} ${countOf(objects, 'object')}, ${formatBytes(bytes)}. --json lists the paths.`,
        ]
      : ['There is nothing to remove.'],
  );
}
