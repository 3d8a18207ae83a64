import { countOf } from '@nearblue/core/text';
import {
  listFailures,
  statusOf,
  surveyProducts,
  UNREACHED,
  type ProductStatus,
  type Assessment,
  type Survey,
} from '@nearblue/graph/status';
import { RECORDS } from '@nearblue/record';
import { forReading, isStore, storeAt, type Store } from '@nearblue/store';
import type { Options, Settled } from '../caller';
import { contextOf, filterOf } from '../options/selection';
import { storeOf } from '../options/values';
import { aligned, answer, minuteOf } from '../outcome';
import { damageLines, readDamage } from './damage';
import { failureLines } from './failures';

export async function surveyAsAsked(
  store: Store,
  options: Settled,
  inspect?: Survey['inspect'],
): Promise<Assessment[]> {
  return surveyProducts(store, {
    ...contextOf(options),
    filter: await filterOf(store, options),
    looks: options.refresh ? 'slow' : 'quick',
    inspect,
  });
}

export async function readStatus(
  store: Store,
  options: Settled,
  inspect?: Survey['inspect'],
): Promise<ProductStatus[]> {
  const standings = await surveyAsAsked(store, options, inspect);
  return standings.map((standing) => statusOf(store, standing));
}

/** A line for each product, and under it any further cause or note. */
export function productLines(products: readonly (ProductStatus & { record?: string })[]): string[] {
  const rows = products.flatMap(
    ({ record, product, sensor, grid, period, state, causes, notes }) => {
      const [first = '', ...more] = [...causes, ...notes.map((note) => `(${note})`)];
      return [
        [product, record ? `record ${record}` : sensor, grid, period, state, first],
        ...more.map((words) => ['', '', '', '', '', words]),
      ];
    },
  );
  return aligned([['product', 'sensor', 'grid', 'period', 'state', 'why'], ...rows], 6);
}

function unasked(products: readonly ProductStatus[]): string | undefined {
  const times = products.flatMap(({ comparedAt }) => comparedAt ?? []).sort();
  if (times.length === 0) return undefined;
  return `For ${countOf(times.length, 'product')}, what NASA, the atmosphere or the orbits hold is as of ${minuteOf(times[0])} UTC or later. "nearblue status --refresh" looks now.`;
}

export async function status(options: Options) {
  const location = storeOf(options);
  const store = await storeAt(location);
  if (!(await isStore(store)))
    options.say(`warning: there is no store at ${location}. Check --store.`);
  const products: (ProductStatus & { record?: string })[] = await readStatus(
    forReading(store),
    options,
  );
  if ((await store.folders(RECORDS)).length > 0)
    for (const record of await (
      await import('../records/rerun')
    ).readRecords(forReading(store), options))
      products.push(...record.products);
  const onDamage: Store['onDamage'] = ({ finding }) =>
    options.say(
      `warning: ${finding}, so its failure is not listed. "nearblue verify --repair" removes it.`,
    );
  const failures = await listFailures({ ...store, onDamage }, await filterOf(store, options));
  const failed =
    failures.length > 0
      ? [
          '',
          ...failureLines(failures),
          '',
          `${countOf(failures.length, 'failure')}. Each clears when its product is made; "nearblue dismiss" drops one that never will be.`,
        ]
      : [];
  const { verifiedAt, damaged } = await readDamage(forReading(store));
  const result = { products, failures, verifiedAt, damaged };
  const trouble = [...failed, ...damageLines(result)];
  if (products.length === 0)
    return answer(result, [
      'No such product is published. "nearblue reprocess" or "nearblue demo" makes some.',
      ...trouble,
    ]);
  const stale = products.filter(({ state }) => state === 'stale').length;
  const blind = products.filter(({ notes }) => notes.some((note) => note.startsWith(UNREACHED)));
  const others = [
    ...(failures.length > 0 ? [countOf(failures.length, 'failure')] : []),
    ...(damaged.length > 0 ? [countOf(damaged.length, 'damaged object')] : []),
  ];
  const current = others.length > 0 ? `none stale, but ${others.join(' and ')}` : 'all current';
  return answer(result, [
    ...productLines(products),
    '',
    `${countOf(products.length, 'product')}, ${stale > 0 ? `${stale} stale. "nearblue rerun --dry-run" shows what would be made again` : current}.`,
    ...(blind.length > 0
      ? [
          `${countOf(blind.length, 'product')} could not be compared with a source, and may lack newer files.`,
        ]
      : []),
    ...[(!options.refresh && unasked(products)) || []].flat(),
    ...trouble,
  ]);
}
