import type { Level } from '@nearblue/jobs';
import { DAY_MS, dayOf, type Day, type DayRange } from '@nearblue/core/periods';
import { SENSORS } from '@nearblue/sensors';

/** What an OBPG file name claims. The file's contents have the last word. */
export interface NameClaims {
  level: Level;
  sensor?: string;
  days: DayRange;
  /** When a swath starts. */
  startMs?: number;
  /** A climatology or a whole mission, which no period is made of. */
  climatology: boolean;
  nrt: boolean;
}

const CURRENT = /^[A-Z][A-Z0-9_]*\.(\d{8})(?:T(\d{6})|_(\d{8}))?\.(L2|L3m|L3b)\.([A-Z0-9]+)?/i;
const OLD = /^[A-Z](\d{7})(?:(\d{6})|(\d{7}))?\.(L2|L3m|L3b)_([A-Z0-9]+)?/i;
const CLIMATOLOGY = /^(MC|SC(SP|SU|AU|WI)|CU|WC)$/i;

/** `yyyymmdd`, or the year and the day of the year. */
function dayIn(digits: string): Day {
  const year = Number(digits.slice(0, 4));
  return digits.length === 8
    ? dayOf(year, Number(digits.slice(4, 6)), Number(digits.slice(6)))
    : dayOf(year, 1, Number(digits.slice(4)));
}

/** OBPG took up its current names with the reprocessings after 2018.0. */
export const isOldName = (name: string) => OLD.test(name);

export function isNrtName(name: string): boolean {
  return /[._]NRT(\b|_)/i.test(name);
}

/** Reads a name in OBPG's current form or its old one. Any other name claims nothing. */
export function parseName(name: string): NameClaims | undefined {
  const match = CURRENT.exec(name) ?? OLD.exec(name);
  if (!match) return undefined;
  const [, first, time = '', last = first, level, span = ''] = match;
  const seconds = time.match(/../g)?.reduce((sum, pair) => 60 * sum + Number(pair), 0);
  const upper = name.toUpperCase();
  return {
    level: level.toLowerCase() as Level,
    sensor: SENSORS.find(
      ({ filePrefix, oldFileName }) => upper.startsWith(filePrefix) || oldFileName?.test(upper),
    )?.id,
    days: { first: dayIn(first), last: dayIn(last) },
    startMs: seconds === undefined ? undefined : dayIn(first) * DAY_MS + 1000 * seconds,
    climatology: CLIMATOLOGY.test(span),
    nrt: isNrtName(name),
  };
}

/** What the rest of a name says, when it is exactly as OBPG publishes it. */
export interface PublishedName {
  suite: string;
  /** Of a mapped file with one product: a variable, or `Rrs` for PACE's cube. */
  product?: string;
  /** The cell size of a mapped file, as named and in degrees. */
  grid?: { name: string; stepDeg: number };
  /** PACE's processing version. */
  version?: string;
}

const TAIL = String.raw`(?:\.NRT)?\.nc(?:\.gz|\.bz2)?$`;
const SUITE = String.raw`(?<suite>[A-Z][A-Z0-9_]*)(?:\.V(?<version>\d+_\d+))?`;
const GRID = String.raw`(?<grid>\d+(?:p\d+)?(?:km|deg))`;
const OLD_SUITE = String.raw`_[A-Z0-9]+(?:_SNPP|_JPSS\d)?_(?<suite>[A-Z][A-Z0-9]*)`;
const PUBLISHED = [
  String.raw`\.(?:L2|L3b\.[A-Z0-9]+)\.${SUITE}`,
  String.raw`\.L3m\.[A-Z0-9]+\.${SUITE}(?:\.(?<product>[A-Za-z]\w*))?\.${GRID}`,
  String.raw`\.(?:L2|L3b)${OLD_SUITE}`,
  String.raw`\.L3m${OLD_SUITE}_(?<product>[A-Za-z]\w*)_${GRID}`,
].map((form) => new RegExp(form + TAIL));

/** OBPG's "4km" and "9km" are a 24th and a 12th of a degree. */
function stepOf(grid: string): number {
  const size = parseFloat(grid.replace('p', '.'));
  return grid.endsWith('deg') ? size : ({ 4: 1 / 24, 9: 1 / 12 }[size] ?? size / 111);
}

/** Nothing, for an extract or a renamed file, whose contents its name cannot vouch for. */
export function parsePublishedName(name: string): PublishedName | undefined {
  const fields: Partial<Record<string, string>> | undefined = PUBLISHED.map(
    (form) => form.exec(name)?.groups,
  ).find(Boolean);
  if (!fields?.suite || !parseName(name)) return undefined;
  const { suite, product, grid, version } = fields;
  return {
    suite,
    product,
    grid: grid ? { name: grid, stepDeg: stepOf(grid) } : undefined,
    version: version?.replace('_', '.'),
  };
}
