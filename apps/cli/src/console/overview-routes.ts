import type { Attempt, CellDetails, Overview } from '@nearblue/jobs/api';
import { messageOf } from '@nearblue/core/errors';
import { memo } from '@nearblue/core/memo';
import { Hono } from 'hono';
import * as z from 'zod';
import { storeOf } from '../options';
import { listRuns, treeOf } from '../run-records';
import { listAttempts } from './attempts';
import type { Backend } from './backend';
import { boardsOf, cellOf } from './boards';
import { queryOf } from './input';
import { listQueues } from './queues';

const SHARED_FOR_MS = 1000;
const MOST_OPEN_RUNS = 50;

export function overviewRoutes(backend: Backend) {
  const lately = memo<Attempt[]>({ most: 1, forMs: SHARED_FOR_MS });
  let running: string[] = [];

  async function readAttempts(): Promise<Attempt[]> {
    const attempts = await backend.withTemporal((cluster) =>
      listAttempts(cluster, storeOf(backend.options)),
    );
    const before = running;
    running = attempts.flatMap((one) => (one.state === 'running' ? JSON.stringify(one) : []));
    // A period that has just ended must not show as it was before it began.
    if (before.some((one) => !running.includes(one))) backend.forgetProducts();
    return attempts;
  }

  async function survey() {
    const runs: { attempts: Attempt[]; withoutRuns?: string } = await lately('', readAttempts).then(
      (attempts) => ({ attempts }),
      (error: unknown) => ({ attempts: [], withoutRuns: messageOf(error) }),
    );
    return { ...runs, products: await backend.products() };
  }

  return new Hono()
    .get('/overview', async (c) => {
      const { withoutRuns, ...known } = await survey();
      const comparedAt = known.products.flatMap((one) => one.comparedAt ?? []).sort()[0];
      return c.json({ boards: boardsOf(known), withoutRuns, comparedAt } satisfies Overview);
    })
    .get('/overview/cell', async (c) => {
      const cell = queryOf(c, z.object({ sensor: z.string(), period: z.string() }));
      const isOwn = ({ sensor, period }: typeof cell) =>
        sensor === cell.sensor && period === cell.period;
      const { products, attempts } = await survey();
      const own = { products: products.filter(isOwn), attempts: attempts.filter(isOwn) };
      return c.json({ ...cellOf(own), ...own } satisfies CellDetails);
    })
    .get('/queues', async (c) => {
      const queues = await backend.withTemporal(async ({ client }) => {
        const runs = await listRuns(client, { open: true, limit: MOST_OPEN_RUNS });
        const trees = await Promise.all(runs.map(({ id }) => treeOf(client, id)));
        return listQueues(
          client,
          trees.filter((tree) => tree !== undefined),
        );
      });
      return c.json({ queues });
    });
}
