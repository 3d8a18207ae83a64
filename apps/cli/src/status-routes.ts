// What `up` serves about the store: a page, its JSON, and gauges.
import { list, markup, page, table } from '@nearblue/reports';
import type { ProductStatus, Survey } from '@nearblue/status';
import type { Store } from '@nearblue/store';
import type { Pool } from '@nearblue/worker';
import type { Routes } from './endpoints';
import { storeOf, type Options } from './request';
import { readStatus, unasked } from './status';

/** A reading takes two requests for each product, which on S3 is too dear for every scrape. */
const FRESH_FOR_MS = { page: 10_000, gauges: 300_000 };

function statusPage(products: readonly ProductStatus[], webUi?: string): string {
  const rows = products.map(({ product, sensor, grid, period, state, causes, notes }) => [
    product,
    sensor,
    grid,
    period,
    state,
    list([...causes, ...notes]),
  ]);
  return page(
    'Published products',
    products.some(({ simulated }) => simulated),
    [
      webUi !== undefined &&
        markup`<p>Runs and schedules are in <a href="${webUi}">Temporal's web UI</a>.</p>`,
      rows.length > 0
        ? table(['Product', 'Sensor', 'Grid', 'Period', 'State', 'Why'], rows, 6)
        : markup`<p>Nothing is published yet.</p>`,
      markup`<p>${unasked(products)}</p>`,
    ],
  );
}

/** New files are opened in the pool, since this thread sends the worker's heartbeats. */
export function statusRoutes(
  store: Store,
  options: Options,
  pool: Pool,
  webUi: () => string | undefined,
) {
  const inspect: Survey['inspect'] = (request) =>
    pool.run('inspectFiles', storeOf(options), request);
  let last: { reading: Promise<ProductStatus[]>; readMs: number } | undefined;
  const read = (freshForMs = FRESH_FOR_MS.page) => {
    if (!last || Date.now() - last.readMs > freshForMs) {
      const own = (last = { reading: readStatus(store, options, inspect), readMs: Infinity });
      own.reading.then(
        () => (own.readMs = Date.now()),
        () => (own.readMs = 0),
      );
    }
    return last.reading;
  };
  const routes: Routes = {
    '/': async () => ({ type: 'text/html', body: statusPage(await read(), webUi()) }),
    '/api/status': async () => ({
      type: 'application/json',
      body: JSON.stringify({ products: await read() }),
    }),
  };
  async function gauges(): Promise<string> {
    const products = await read(FRESH_FOR_MS.gauges).catch(() => undefined);
    const counts = ['current', 'stale'].flatMap((state) =>
      products
        ? `nearblue_products{state="${state}"} ${products.filter((one) => one.state === state).length}\n`
        : [],
    );
    return `# TYPE nearblue_store_up gauge\nnearblue_store_up ${products ? 1 : 0}\n# TYPE nearblue_products gauge\n${counts.join('')}`;
  }
  return { routes, gauges };
}
