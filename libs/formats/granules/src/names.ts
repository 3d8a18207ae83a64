import type { Level } from '@nearblue/jobs';
import { dayOf, type Day, type DayRange } from '@nearblue/periods';
import { SENSORS } from '@nearblue/sensors';

/** What an OBPG file name claims. The file's contents have the last word. */
export interface NameClaims {
  level: Level;
  sensor?: string;
  days: DayRange;
  /** A climatology or a whole mission, which no period is made of. */
  climatology: boolean;
  nrt: boolean;
}

const CURRENT = /^[A-Z][A-Z0-9_]*\.(\d{8})(?:T\d{6}|_(\d{8}))?\.(L2|L3m|L3b)\.([A-Z0-9]+)?/i;
const OLD = /^[A-Z](\d{7})(?:\d{6}|(\d{7}))?\.(L2|L3m|L3b)_([A-Z0-9]+)?/i;
const CLIMATOLOGY = /^(MC|SC(SP|SU|AU|WI)|CU|WC)$/i;

/** `yyyymmdd`, or the year and the day of the year. */
function dayIn(digits: string): Day {
  const year = Number(digits.slice(0, 4));
  return digits.length === 8
    ? dayOf(year, Number(digits.slice(4, 6)), Number(digits.slice(6)))
    : dayOf(year, 1, Number(digits.slice(4)));
}

export function isNrtName(name: string): boolean {
  return /[._]NRT(\b|_)/i.test(name);
}

/** Reads a name in OBPG's current form or its old one. Any other name claims nothing. */
export function parseName(name: string): NameClaims | undefined {
  const match = CURRENT.exec(name) ?? OLD.exec(name);
  if (!match) return undefined;
  const [, first, last = first, level, span = ''] = match;
  const upper = name.toUpperCase();
  return {
    level: level.toLowerCase() as Level,
    sensor: SENSORS.find(
      ({ filePrefix, oldFileName }) => upper.startsWith(filePrefix) || oldFileName?.test(upper),
    )?.id,
    days: { first: dayIn(first), last: dayIn(last) },
    climatology: CLIMATOLOGY.test(span),
    nrt: isNrtName(name),
  };
}
