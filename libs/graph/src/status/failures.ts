// The products that a run failed to make. A record is never rewritten: a later one replaces it.
// A failure writes its record and then reads when the product was made, and publishing does the
// reverse, so one always sees the other.
import pMap from 'p-map';
import { gridName, mapGrid, type Bbox, type Resolution } from '@nearblue/core/grid';
import { VARIABLE_PREFIX, type Output, type PeriodJob } from '@nearblue/jobs';
import { findProduct } from '@nearblue/products';
import { ATMOSPHERE } from '@nearblue/sensors';
import {
  getCached,
  keyOf,
  locationOf,
  putRecord,
  readPointer,
  relocate,
  type Store,
} from '@nearblue/store';
import { isDemo } from './job';
import { productIn, RECORDS_AT_ONCE, type Filter } from './published';

const [FAILURES, MADE] = ['status/failures', 'status/made'];
const RECORD = new RegExp(`^${FAILURES}/([^/]+)/([^/]+)/([^/]+)/\\w+\\.json$`);
const MOST_CHARACTERS = 2000;

export interface FailedJob extends Pick<PeriodJob, 'settings' | 'period' | 'subject'> {
  message: string;
  /** The id of the run. */
  run: string;
  /** When the period had its turn. */
  startedAt: string;
  failedAt: string;
}

/** What was asked for. The files may not have been seen, and they decide the rest. */
interface Wanted {
  resolution?: Resolution;
  bbox?: Bbox;
  source: string;
  demo: boolean;
}

type Attempted = Wanted & Pick<FailedJob, 'message' | 'run' | 'startedAt' | 'failedAt'>;

export interface Failure extends Attempted {
  product: string;
  sensor: string;
  period: string;
  /** The grid's name; or with no resolution asked for, the box. */
  grid: string;
  /** The store's key for its record. */
  record: string;
}

/** When a product was last published or reused. A pointer does not tell of reuse. */
interface Made extends Pick<Wanted, 'source' | 'demo'> {
  resolution: Resolution;
  grid: string;
  simulated: boolean;
  at: string;
}

/** Simulated files do not make up for those of another source, which may be real. */
const mends = (made: Made, { resolution = made.resolution, bbox, source, demo }: Wanted) =>
  gridName(mapGrid(resolution, bbox)) === made.grid &&
  demo === made.demo &&
  (!made.simulated || source === made.source);

const gridOf = ({ resolution, bbox }: Wanted) =>
  resolution ? gridName(mapGrid(resolution, bbox)) : (bbox?.join() ?? 'global');

/** A source may lie in the store, which may move. */
const write = (store: Store, key: string, record: Attempted | Made) =>
  putRecord(store, key, { ...record, store: locationOf(store) });

/** One that is damaged counts as absent. */
async function read<T extends object>(store: Store, key: string): Promise<T | undefined> {
  const stored = await getCached<T & { store: string }>(store, key);
  if (!stored) return undefined;
  const { store: former, ...record } = stored;
  return relocate(store, record as T, former);
}

async function recordsIn<T extends object>(store: Store, folder: string) {
  const keys = await store.list(folder);
  const records = await Promise.all(keys.map((key) => read<T>(store, key)));
  return records.flatMap((record, i) => (record ? { key: keys[i], record } : []));
}

/** Each product's name, sensor and period, as its folder has them, and where its files are. */
function productsOf({ settings, period, subject: { products, variable } }: FailedJob) {
  const { sensor, source, air, radiances } = settings;
  if (variable)
    return [{ place: `${VARIABLE_PREFIX}${variable}/${sensor}/${period.name}`, source }];
  return products.map((name) => {
    const { from } = findProduct(name);
    const own = from === 'ancillary' ? air : from === 'radiances' ? radiances : undefined;
    return {
      place: `${name}/${from === 'ancillary' ? ATMOSPHERE : sensor}/${period.name}`,
      source: own?.source ?? source,
    };
  });
}

/** Removes the failures that the product's making has mended, and those that a later one repeats. */
async function prune(store: Store, place: string, justMade?: Made): Promise<void> {
  const failures = await recordsIn<Attempted>(store, `${FAILURES}/${place}`);
  if (failures.length === 0) return;
  const made = await recordsIn<Made>(store, `${MADE}/${place}`);
  for (const { key, record: own } of failures) {
    const mended =
      (justMade && mends(justMade, own)) ||
      made.some(({ record }) => record.at > own.startedAt && mends(record, own));
    const repeated = failures.some(
      ({ record }) =>
        record.startedAt > own.startedAt &&
        record.demo === own.demo &&
        gridOf(record) === gridOf(own),
    );
    if (mended || repeated) await store.remove(key);
  }
}

/** Records each of a job's products that has not been made since the job began. */
export async function recordFailure(store: Store, failed: FailedJob): Promise<void> {
  const { settings, run, startedAt, failedAt } = failed;
  const { resolution, bbox } = settings;
  const message = failed.message.slice(0, MOST_CHARACTERS);
  for (const { place, source } of productsOf(failed)) {
    const wanted: Wanted = { resolution, bbox, source, demo: isDemo(failed) };
    const record: Attempted = { ...wanted, message, run, startedAt, failedAt };
    await write(store, `${FAILURES}/${place}/${keyOf(record)}.json`, record);
    await prune(store, place);
  }
}

/** Clears the failures of those outputs that are published. */
export async function clearFailures(store: Store, outputs: readonly Output[]): Promise<void> {
  const clear = async ({ folder, key, tiling: { grid }, simulated, run }: Output) => {
    if ((await readPointer(store, folder))?.key !== key) return;
    const [, product, sensor, gridFolder, period] = folder.split('/');
    const place = `${product}/${sensor}/${period}`;
    const made: Made = {
      ...{ resolution: grid.resolution, grid: gridName(grid), simulated },
      ...{ source: run.source, demo: run.asked.demo === true, at: new Date().toISOString() },
    };
    // A full disk must not fail a product that is published.
    await write(store, `${MADE}/${place}/${gridFolder}.json`, made).catch(() => undefined);
    await prune(store, place, made);
  };
  await pMap(outputs, clear, { concurrency: RECORDS_AT_ONCE });
}

export async function listFailures(store: Store, filter: Filter = {}): Promise<Failure[]> {
  const places = (await store.list(FAILURES)).flatMap((record) => {
    const [, name, sensor, period] = RECORD.exec(record) ?? [];
    return name ? { product: productIn(name), sensor, period, record } : [];
  });
  const chosen = places.filter(
    ({ product, sensor, period }) =>
      (filter.products?.includes(product) ?? true) &&
      sensor === (filter.sensor ?? sensor) &&
      (filter.periods?.includes(period) ?? true),
  );
  async function failureAt(place: (typeof places)[number]): Promise<Failure[]> {
    const own = await read<Attempted>(store, place.record);
    return own ? [{ ...place, grid: gridOf(own), ...own }] : [];
  }
  return (await pMap(chosen, failureAt, { concurrency: RECORDS_AT_ONCE })).flat();
}

/** With variables that have never been published. */
export const failedProducts = async (store: Store) =>
  (await store.folders(FAILURES)).map(productIn);
