// Gives the console its store, its threads and its way to Temporal.
import { InputError } from '@nearblue/core/errors';
import { listFailures } from '@nearblue/graph/status';
import { createStore, forReading } from '@nearblue/store';
import type { Pool } from '@nearblue/worker';
import type { Options } from '../caller';
import { readDamage } from '../maps/damage';
import { readStatus } from '../maps/status';
import { storeOf } from '../options/values';
import { readRecords } from '../records/rerun';
import { isAnswering } from '../temporal/cluster';
import type { State } from '../temporal/services';
import type { Backend } from './backend';
import { keepReadings } from './readings';

const CALLS_WITHIN_MS = 15_000;
const ANSWER_HOLDS_MS = 1000;

export function webUiIn(text: string | undefined): string | undefined {
  if (text === undefined || (URL.canParse(text) && /^https?:\/\//i.test(text)))
    return text?.replace(/\/+$/, '');
  throw new InputError(`--temporal-ui ${text}: give an address such as http://localhost:8233.`);
}

function temporalOf(state: State): Backend['withTemporal'] {
  let last: { answer: Promise<boolean>; until: number } | undefined;
  return async (use) => {
    const { cluster, outage = 'It is starting.' } = state;
    if (!cluster) throw new Error(outage);
    if (!last || last.until < Date.now()) {
      const own = (last = { answer: isAnswering(cluster), until: Infinity });
      void own.answer.then(() => (own.until = Date.now() + ANSWER_HOLDS_MS));
    }
    if (!(await last.answer))
      throw new Error(
        `Temporal does not answer at ${cluster.config.connectionOptions.address ?? ''}. The console goes on when it is back.`,
      );
    return cluster.connection.withDeadline(Date.now() + CALLS_WITHIN_MS, () => use(cluster));
  };
}

export async function openBackend(
  options: Options,
  webUi: string | undefined,
  pool: Pool,
  state: State,
): Promise<Backend> {
  const location = storeOf(options);
  const store = await createStore(location, { writes: options.worker });
  const inspect: Backend['inspect'] = (request) => pool.run('inspectFiles', location, request);
  const readings = keepReadings({
    products: () => readStatus(store, options, inspect),
    records: () => readRecords(forReading(store), options, inspect),
    failures: () => listFailures(store),
    damage: () => readDamage(store),
  });
  // A large store takes seconds to read, which the first visitor need not wait for. The first scrape reads it anew.
  readings.products().then(readings.forgetProducts, () => undefined);
  return {
    ...{ store, options, pool, inspect, ...readings },
    webUi: () => webUi ?? state.cluster?.embedded?.webUi,
    withTemporal: temporalOf(state),
  };
}
