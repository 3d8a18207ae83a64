// What `up` serves about the store: a page, its JSON, and gauges.
import { list, markup, page, table } from '@nearblue/reports';
import type { ProductStatus } from '@nearblue/status';
import type { Store } from '@nearblue/store';
import type { Routes } from './endpoints';
import type { Options } from './request';
import { readStatus, unasked } from './status';

const FRESH_FOR_MS = 10_000;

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

export function statusRoutes(store: Store, options: Options, webUi: () => string | undefined) {
  let last: { reading: Promise<ProductStatus[]>; untilMs: number } | undefined;
  const read = () => {
    if (!last || Date.now() > last.untilMs) {
      const own = (last = { reading: readStatus(store, options), untilMs: Infinity });
      own.reading.then(
        () => (own.untilMs = Date.now() + FRESH_FOR_MS),
        () => (own.untilMs = 0),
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
    const products = await read().catch(() => undefined);
    const counts = ['current', 'stale'].flatMap((state) =>
      products
        ? `nearblue_products{state="${state}"} ${products.filter((one) => one.state === state).length}\n`
        : [],
    );
    return `# TYPE nearblue_store_up gauge\nnearblue_store_up ${products ? 1 : 0}\n# TYPE nearblue_products gauge\n${counts.join('')}`;
  }
  return { routes, gauges };
}
