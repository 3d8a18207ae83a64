// The status of the store, shared by every browser and scrape.
import type { RecordStatus } from '@nearblue/graph/records';
import type { Failure, ProductStatus } from '@nearblue/graph/status';
import type { StoreDamage } from '@nearblue/jobs/api';
import type { Backend } from './backend';

/** A reading takes two requests for each product, which on S3 is too dear for every scrape. */
const FRESH_FOR_MS = { products: 10_000, records: 2000, failures: 1000, gauges: 300_000 };
/** A display that is never closed should spend only a small share of the time on readings. */
const RESTS_PER_READING = 5;

/** A page does not wait for a reading that takes longer, if there is an earlier one. */
const SLOW_MS = 500;

function kept<T>(read: () => Promise<T>, usualMs: number) {
  let last: { reading: Promise<T>; readMs: number } | undefined;
  let finished: { value: T; startedMs: number; reading: Promise<T> } | undefined;
  let [tookMs, underWay] = [0, 0];
  function get(freshForMs = usualMs) {
    if (!last || Date.now() - last.readMs > Math.max(freshForMs, RESTS_PER_READING * tookMs)) {
      const startedMs = Date.now();
      const own = (last = { reading: read(), readMs: Infinity });
      underWay++;
      void own.reading
        .then(
          (value) => {
            own.readMs = Date.now();
            tookMs = own.readMs - startedMs;
            finished = { value, startedMs, reading: own.reading };
          },
          () => ([own.readMs, finished] = [0, undefined]),
        )
        .finally(() => underWay--);
    }
    return last.reading;
  }
  async function soon(): Promise<{ value: T; readAt?: string }> {
    if (!finished || tookMs < SLOW_MS) return { value: await get() };
    const { value, startedMs, reading } = finished;
    const isFresh = underWay === 0 && get() === reading;
    return { value, readAt: isFresh ? undefined : new Date(startedMs).toISOString() };
  }
  return { get, soon, forget: () => (last = undefined) };
}

export function keepReadings(read: {
  products: () => Promise<ProductStatus[]>;
  records: () => Promise<RecordStatus[]>;
  failures: () => Promise<Failure[]>;
  damage: () => Promise<StoreDamage>;
}): Pick<Backend, keyof typeof read | 'productsSoon' | 'forgetProducts'> {
  const products = kept(read.products, FRESH_FOR_MS.products);
  const records = kept(read.records, FRESH_FOR_MS.records);
  const failures = kept(read.failures, FRESH_FOR_MS.failures);
  const damage = kept(read.damage, FRESH_FOR_MS.failures);
  return {
    ...{ products: products.get, productsSoon: products.soon, records: records.get },
    ...{ failures: failures.get, damage: damage.get },
    forgetProducts() {
      for (const reading of [products, records, failures, damage]) reading.forget();
    },
  };
}

export async function gauges(backend: Backend): Promise<string> {
  const [products, failures, damage] = await Promise.all([
    backend.products(FRESH_FOR_MS.gauges),
    backend.failures(FRESH_FOR_MS.gauges),
    backend.damage(FRESH_FOR_MS.gauges),
  ]).catch(() => [undefined, undefined, undefined]);
  const counts = ['current', 'stale'].flatMap((state) =>
    products
      ? `nearblue_products{state="${state}"} ${products.filter((one) => one.state === state).length}`
      : [],
  );
  return [
    ...['# TYPE nearblue_store_up gauge', `nearblue_store_up ${products ? 1 : 0}`],
    ...['# TYPE nearblue_products gauge', ...counts],
    '# TYPE nearblue_failed_products gauge',
    ...(failures ? [`nearblue_failed_products ${failures.length}`] : []),
    '# TYPE nearblue_damaged_objects gauge',
    ...(damage ? [`nearblue_damaged_objects ${damage.damaged.length}`] : []),
    '',
  ].join('\n');
}
