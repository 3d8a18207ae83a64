// The status of the store, shared by every browser and scrape.
import type { Failure, ProductStatus } from '@nearblue/graph/status';
import type { StoreDamage } from '@nearblue/jobs/api';
import type { Backend } from './backend';

/** A reading takes two requests for each product, which on S3 is too dear for every scrape. */
const FRESH_FOR_MS = { products: 10_000, failures: 1000, gauges: 300_000 };
/** A display that is never closed should spend only a small share of the time on readings. */
const RESTS_PER_READING = 5;

function kept<T>(read: () => Promise<T>, usualMs: number) {
  let last: { reading: Promise<T>; readMs: number } | undefined;
  let restMs = 0;
  return {
    get: (freshForMs = usualMs) => {
      if (!last || Date.now() - last.readMs > Math.max(freshForMs, restMs)) {
        const startedMs = Date.now();
        const own = (last = { reading: read(), readMs: Infinity });
        own.reading.then(
          () => {
            own.readMs = Date.now();
            restMs = RESTS_PER_READING * (own.readMs - startedMs);
          },
          () => (own.readMs = 0),
        );
      }
      return last.reading;
    },
    forget: () => (last = undefined),
  };
}

export function keepReadings(
  readProducts: () => Promise<ProductStatus[]>,
  readFailures: () => Promise<Failure[]>,
  readDamage: () => Promise<StoreDamage>,
): Pick<Backend, 'products' | 'failures' | 'damage' | 'forgetProducts'> {
  const products = kept(readProducts, FRESH_FOR_MS.products);
  const failures = kept(readFailures, FRESH_FOR_MS.failures);
  const damage = kept(readDamage, FRESH_FOR_MS.failures);
  return {
    damage: damage.get,
    products: products.get,
    failures: failures.get,
    forgetProducts() {
      for (const reading of [products, failures, damage]) reading.forget();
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
