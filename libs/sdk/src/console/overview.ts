import { messageOf } from '@nearblue/core/errors';
import { memo } from '@nearblue/core/memo';
import { listFailures } from '@nearblue/graph/status';
import type { Attempt, CellDetails, Overview } from '@nearblue/jobs/api';
import { storeOf } from '../options/values';
import { listRuns, treeOf } from '../temporal/run-records';
import { failedAttempts, listRunning } from './attempts';
import type { Backend } from './backend';
import { boardsOf, cellOf } from './boards';
import { listQueues } from './queues';

const SHARED_FOR_MS = 1000;
const MOST_OPEN_RUNS = 50;

export function overviewService(backend: Backend) {
  const lately = memo<Attempt[]>({ most: 1, forMs: SHARED_FOR_MS });
  let running: string[] = [];

  async function readAttempts(): Promise<Attempt[]> {
    const attempts = await backend.withTemporal((cluster) =>
      listRunning(cluster, storeOf(backend.options)),
    );
    const before = running;
    running = attempts.map((one) => JSON.stringify(one));
    // A period that has just ended must not show as it was before it began.
    if (before.some((one) => !running.includes(one))) backend.forgetProducts();
    return attempts;
  }

  async function survey() {
    const runs: { attempts: Attempt[]; withoutRuns?: string } = await lately('', readAttempts).then(
      (attempts) => ({ attempts }),
      (error: unknown) => ({ attempts: [], withoutRuns: messageOf(error) }),
    );
    const [{ value: products, readAt }, failures] = await Promise.all([
      backend.productsSoon(),
      backend.failures(),
    ]);
    return { ...runs, attempts: [...runs.attempts, ...failedAttempts(failures)], products, readAt };
  }

  return {
    async boards(): Promise<Overview> {
      const { withoutRuns, readAt, ...known } = await survey();
      const comparedAt = known.products.flatMap((one) => one.comparedAt ?? []).sort()[0];
      return {
        boards: boardsOf(known),
        withoutRuns,
        comparedAt,
        readAt,
        ...(await backend.damage()),
      };
    },
    async cell(cell: { sensor: string; period: string }): Promise<CellDetails> {
      const isOwn = ({ sensor, period }: typeof cell) =>
        sensor === cell.sensor && period === cell.period;
      const { products, attempts } = await survey();
      const own = { products: products.filter(isOwn), attempts: attempts.filter(isOwn) };
      return { ...cellOf(own), ...own };
    },
    /** Drops the failures that one run left in a period. */
    async dismiss(asked: Pick<Attempt, 'sensor' | 'period' | 'run'>) {
      const { store } = backend;
      const failures = await listFailures(store, { sensor: asked.sensor, periods: [asked.period] });
      const own = failures.filter(({ run }) => run === asked.run);
      for (const { record } of own) await store.remove(record);
      return { failures: own };
    },
    queues: () =>
      backend.withTemporal(async ({ client }) => {
        const runs = await listRuns(client, { open: true, limit: MOST_OPEN_RUNS });
        const trees = await Promise.all(runs.map(({ id }) => treeOf(client, id)));
        return listQueues(
          client,
          trees.filter((tree) => tree !== undefined),
        );
      }),
  };
}
