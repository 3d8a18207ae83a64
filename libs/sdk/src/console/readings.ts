// The status of the store, shared by every browser and scrape.
import type { ProductStatus } from '@nearblue/graph/status';
import type { Backend } from './backend';

/** A reading takes two requests for each product, which on S3 is too dear for every scrape. */
const FRESH_FOR_MS = { page: 10_000, gauges: 300_000 };
/** A display that is never closed should spend only a small share of the time on readings. */
const RESTS_PER_READING = 5;

export function keepReadings(
  read: () => Promise<ProductStatus[]>,
): Pick<Backend, 'products' | 'forgetProducts'> {
  let last: { reading: Promise<ProductStatus[]>; readMs: number } | undefined;
  let restMs = 0;
  return {
    products(freshForMs = FRESH_FOR_MS.page) {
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
    forgetProducts: () => (last = undefined),
  };
}

export async function gauges(backend: Backend): Promise<string> {
  const products = await backend.products(FRESH_FOR_MS.gauges).catch(() => undefined);
  const counts = ['current', 'stale'].flatMap((state) =>
    products
      ? `nearblue_products{state="${state}"} ${products.filter((one) => one.state === state).length}\n`
      : [],
  );
  return `# TYPE nearblue_store_up gauge\nnearblue_store_up ${products ? 1 : 0}\n# TYPE nearblue_products gauge\n${counts.join('')}`;
}
