// `trend`, on the console's threads. It may take minutes, so it is started and then asked after.
import { trendsOf } from '@nearblue/analysis/record';
import { messageOf } from '@nearblue/core/errors';
import type { TrendState } from '@nearblue/jobs/api';
import { requireSpec } from '@nearblue/record';
import { storeOf } from '../options/values';
import type { Backend } from './backend';

export function trendRuns({ store, pool, options }: Backend) {
  /** By record, and then by variable. One that has succeeded is in the store instead. */
  const runs = new Map<string, Map<string, TrendState>>();
  return {
    statesOf: (record: string): Partial<Record<string, TrendState>> =>
      Object.fromEntries(runs.get(record) ?? []),
    async start(record: string, variable: string): Promise<void> {
      await requireSpec(store, record);
      const own = runs.get(record) ?? new Map<string, TrendState>();
      if (runs.set(record, own).get(record)?.get(variable)?.state === 'running') return;
      own.set(variable, { state: 'running', done: 0, total: 0 });
      trendsOf(store, {
        ...{ record, variables: [variable], goodOnly: false },
        run: (request) => pool.run('trendOfChunk', storeOf(options), request),
        onProgress(_, done, total) {
          // Other chunks may still end after one has failed.
          if (own.get(variable)?.state === 'running')
            own.set(variable, { state: 'running', done, total });
        },
      }).then(
        () => own.delete(variable),
        (error: unknown) => own.set(variable, { state: 'failed', error: messageOf(error) }),
      );
    },
  };
}

export type TrendRuns = ReturnType<typeof trendRuns>;
