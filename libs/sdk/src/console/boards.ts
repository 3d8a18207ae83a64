// Lays products and attempts out by sensor and period.
import { DAY_MS, extentOf, parsePeriods, periodsLike } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import type { Attempt, Board, Cell, CellDetails } from '@nearblue/jobs/api';
import { findInstrument, INSTRUMENT_IDS } from '@nearblue/sensors';

type Known = Pick<CellDetails, 'products' | 'attempts'>;

const LEAST_COLUMNS = 8;
/** Beyond this, only the periods that have something get a column. */
const MOST_COLUMNS = 1200;

const KINDS = [
  { kind: 'seasons', title: 'Seasons', named: /^\d{4}-(JFM|AMJ|JAS|OND)$/ },
  { kind: 'djf', title: 'Seasons from DJF', named: /^\d{4}-(DJF|MAM|JJA|SON)$/ },
  { kind: 'ndj', title: 'Seasons from NDJ', named: /^\d{4}-(NDJ|FMA|MJJ|ASO)$/ },
  { kind: 'obpg', title: "OBPG's seasons", named: /^\d{4}-SN(WI|SP|SU|AU)$/ },
  { kind: 'months', title: 'Months', named: /^\d{4}-\d\d$/ },
  { kind: 'years', title: 'Years', named: /^\d{4}$/ },
  { kind: 'days', title: 'Days', named: /^\d{4}-\d\d-\d\d$/ },
  { kind: 'other', title: 'Other periods', named: /^/ },
];

export function cellOf({ products, attempts }: Known): Cell {
  const simulated = products.some((one) => one.simulated);
  const running = attempts.filter(({ state }) => state === 'running');
  if (running.length > 0) {
    const making = new Set(running.flatMap((attempt) => attempt.products));
    return { state: 'running', cause: `making ${[...making].join(', ')}`, simulated };
  }
  // A failure on one grid must not make the cell look empty, once its products are made on another.
  const isMadeSince = ({ products: names, startedAt }: Attempt) =>
    names.every((name) =>
      products.some(({ product, publishedAt = '' }) => product === name && publishedAt > startedAt),
    );
  const failed = attempts.find((attempt) => !isMadeSince(attempt));
  if (failed) return { state: 'failed', cause: failed.error ?? '', simulated };
  const shared = { simulated, elsewhere: attempts.at(0)?.error };
  const causes = products.flatMap((one) => one.causes);
  if (causes.length > 0) return { state: 'stale', cause: causes[0], ...shared };
  return products.length > 0
    ? { state: 'current', cause: countOf(products.length, 'product'), ...shared }
    : { state: 'missing', cause: 'nothing is published', simulated };
}

/** From the first to the last with the gaps between, widened by later periods that have begun, and then by earlier ones. */
function columnsOf(names: readonly string[], today: number): string[] {
  const firstDayOf = (name: string) => extentOf(parsePeriods(name)[0]).first;
  const sorted = names
    .map((name) => ({ name, day: firstDayOf(name) }))
    .sort((a, b) => a.day - b.day)
    .map(({ name }) => name);
  const at = periodsLike(sorted[0]);
  const last = firstDayOf(sorted[sorted.length - 1]);
  let [from, to] = [0, 0];
  while (extentOf(at(to)).first < last) if (++to >= MOST_COLUMNS) return sorted;
  while (to - from + 1 < LEAST_COLUMNS) {
    if (extentOf(at(to + 1)).first <= today) to++;
    else from--;
  }
  return Array.from({ length: to - from + 1 }, (_, i) => at(from + i).name);
}

/** A folder may have been given any name. */
function kindOf(period: string) {
  try {
    parsePeriods(period);
    return KINDS.find(({ named }) => named.test(period));
  } catch {
    return KINDS.at(-1);
  }
}

function rowOf(sensor: string, known: Known): Board['rows'][number] {
  const byPeriod = new Map<string, Known>();
  const at = (period: string) =>
    byPeriod.get(period) ?? byPeriod.set(period, { products: [], attempts: [] }).get(period);
  for (const one of known.products) if (one.sensor === sensor) at(one.period)?.products.push(one);
  for (const one of known.attempts) if (one.sensor === sensor) at(one.period)?.attempts.push(one);
  return {
    sensor,
    title: INSTRUMENT_IDS.includes(sensor) ? findInstrument(sensor).title : sensor,
    cells: Object.fromEntries([...byPeriod].map(([period, own]) => [period, cellOf(own)])),
  };
}

export function boardsOf(known: Known, today = Math.floor(Date.now() / DAY_MS)): Board[] {
  const rank = (sensor: string) => INSTRUMENT_IDS.indexOf(sensor) + 1 || Infinity;
  const size = ({ rows }: Board) => rows.flatMap(({ cells }) => Object.keys(cells)).length;
  const periods = new Set([...known.products, ...known.attempts].map(({ period }) => period));
  const kinds = new Map(Array.from(periods, (period) => [period, kindOf(period)]));
  return KINDS.flatMap((own): Board | [] => {
    const isOwn = ({ period }: Pick<Attempt, 'period'>) => kinds.get(period) === own;
    const [products, attempts] = [known.products.filter(isOwn), known.attempts.filter(isOwn)];
    const all = [...products, ...attempts];
    if (all.length === 0) return [];
    const names = [...new Set(all.map(({ period }) => period))].sort();
    const sensors = [...new Set(all.map(({ sensor }) => sensor))].sort((a, b) => rank(a) - rank(b));
    return {
      kind: own.kind,
      title: own.title,
      periods: own.kind === 'other' ? names : columnsOf(names, today),
      rows: sensors.map((sensor) => rowOf(sensor, { products, attempts })),
    };
  }).sort((a, b) => size(b) - size(a));
}
