import { InputError } from '../errors';
import { calendarOf, dayOf, formatRange, isoDate, lengthOf, type Day, type DayRange } from './days';

const YEARS = { first: 1978, last: 2100 };
const MONTH_INITIALS = 'JFMAMJJASONDJF';
const OBPG_SEASONS = ['SNWI', 'SNSP', 'SNSU', 'SNAU'];
const FORMS =
  '2003, 2012-OND, 2012-SNAU, 2019-03, 2007-05-25, 2007-05-23..2007-05-26 or 2012-JFM..2014-OND';

/** What one composite covers: one range of days, or one in each year for a climatology. */
export interface Period {
  name: string;
  ranges: DayRange[];
}

/** Periods of one kind follow each other; `index` counts days, or the month in which one ends. */
interface Kind {
  step: number;
  at(index: number): Period;
}

function monthly(step: number, date: number, label: (month: number) => string): Kind {
  return {
    step,
    at(index) {
      const [year, month] = [Math.floor(index / 12), (index % 12) + 1];
      const next = date === 1 ? month + 1 : month;
      const range = { first: dayOf(year, next - step, date), last: dayOf(year, next, date - 1) };
      return { name: `${year}${label(month)}`, ranges: [range] };
    },
  };
}

export const periodOfDays = (range: DayRange): Period => ({
  name: formatRange(range),
  ranges: [range],
});
const DAYS: Kind = { step: 1, at: (day) => periodOfDays({ first: day, last: day }) };
const MONTHS = monthly(1, 1, (month) => `-${String(month).padStart(2, '0')}`);
const SEASONS = monthly(3, 1, (month) => `-${MONTH_INITIALS.slice((month + 9) % 12).slice(0, 3)}`);
const OBPG = monthly(3, 21, (month) => `-${OBPG_SEASONS[month / 3 - 1]}`);
const WHOLE_YEARS = monthly(12, 1, () => '');

/** A season that spans New Year is named for the year in which it ends. */
function parseOne(text: string): { kind: Kind; index: number } {
  const [, yearText = '', rest = ''] = /^(\d{4})(?:-(.+))?$/.exec(text.trim().toUpperCase()) ?? [];
  const year = Number(yearText);
  if (year >= YEARS.first && year <= YEARS.last) {
    if (rest === '') return { kind: WHOLE_YEARS, index: year * 12 + 11 };
    if (OBPG_SEASONS.includes(rest)) {
      return { kind: OBPG, index: year * 12 + OBPG_SEASONS.indexOf(rest) * 3 + 2 };
    }
    if (rest.length === 3 && MONTH_INITIALS.includes(rest)) {
      return { kind: SEASONS, index: year * 12 + ((MONTH_INITIALS.indexOf(rest) + 2) % 12) };
    }
    if (/^(0[1-9]|1[0-2])$/.test(rest))
      return { kind: MONTHS, index: year * 12 + Number(rest) - 1 };
    if (/^\d\d-\d\d$/.test(rest)) {
      const day = dayOf(year, Number(rest.slice(0, 2)), Number(rest.slice(3)));
      if (isoDate(day) === `${year}-${rest}`) return { kind: DAYS, index: day };
      throw new InputError(
        `The period "${text}" is not a date in the calendar. Write it as year-month-day.`,
      );
    }
  }
  throw new InputError(`Cannot read the period "${text}". Write it like ${FORMS}.`);
}

/** The periods that a `--period` names. A range of dates is one period; other ranges are many. */
export function parsePeriods(text: string): Period[] {
  const ends = text.split('..');
  if (ends.length > 2) throw new InputError(`The period "${text}" has more than two ends.`);
  const from = parseOne(ends[0]);
  const to = parseOne(ends[ends.length - 1]);
  const { kind } = from;
  if (to.kind !== kind) {
    throw new InputError(
      `The ends of the period "${text}" differ in kind. Write it like ${FORMS}.`,
    );
  }
  if (to.index < from.index) {
    throw new InputError(`The period "${text}" ends before it starts. Put the earlier end first.`);
  }
  if (kind === DAYS) return [periodOfDays({ first: from.index, last: to.index })];
  const count = (to.index - from.index) / kind.step + 1;
  if (!Number.isInteger(count)) {
    const end = kind.at(from.index + Math.floor(count) * kind.step).name;
    throw new InputError(
      `The period "${text}" is not a whole number of seasons. End it at ${end}.`,
    );
  }
  return Array.from({ length: count }, (_, i) => kind.at(from.index + i * kind.step));
}

/** Merges like months or seasons across years: 2012-OND to 2014-OND become `2012-2014-OND`. */
export function climatologies(periods: readonly Period[]): Period[] {
  const like = new Map<string, Period[]>();
  for (const period of periods) {
    const label = period.name.slice(5);
    if (label === '' || label.includes('-')) {
      throw new InputError('--climatology needs months or seasons, such as 2012-JFM..2014-OND.');
    }
    like.set(label, [...(like.get(label) ?? []), period]);
  }
  return [...like].map(([label, members]) => ({
    name: `${members[0].name.slice(0, 4)}-${members[members.length - 1].name.slice(0, 4)}-${label}`,
    ranges: members.flatMap(({ ranges }) => ranges),
  }));
}

export function isClimatology(period: Pick<Period, 'name'>): boolean {
  return /^\d{4}-\d{4}-/.test(period.name);
}

/** From the first day of a period to its last. */
export function extentOf({ ranges }: Period): DayRange {
  return { first: ranges[0].first, last: ranges[ranges.length - 1].last };
}

/** The shortest `--period` that names exactly this range. */
export function nameRange(range: DayRange): string {
  const { year, month } = calendarOf(range.last);
  const named = [
    MONTHS,
    SEASONS,
    ...(month % 3 === 0 ? [OBPG] : []),
    ...(month === 12 ? [WHOLE_YEARS] : []),
  ]
    .map((kind) => kind.at(year * 12 + month - 1))
    .find(({ ranges: [{ first, last }] }) => first === range.first && last === range.last);
  return named?.name ?? formatRange(range);
}

export const dayCountOf = ({ ranges }: Period) =>
  ranges.reduce((sum, range) => sum + lengthOf(range), 0);

const KINDS = { day: DAYS, month: MONTHS, season: SEASONS, 'obpg-season': OBPG, year: WHOLE_YEARS };

/** A kind of period that follows itself without a gap. Its seasons are the calendar's quarters. */
export type Span = keyof typeof KINDS;
export const SPANS = Object.keys(KINDS) as Span[];

export function periodAround(span: Span, day: Day): Period {
  const kind = KINDS[span];
  if (kind === DAYS) return kind.at(day);
  const { year, month } = calendarOf(day);
  const index = year * 12 + Math.ceil(month / kind.step) * kind.step - 1;
  return extentOf(kind.at(index)).last < day ? kind.at(index + kind.step) : kind.at(index);
}

/** The periods of one's kind, by how many steps they lie after it. */
export function periodsLike(name: string): (steps: number) => Period {
  const { kind, index } = parseOne(name);
  return (steps) => kind.at(index + steps * kind.step);
}

export const spanOf = (name: string) =>
  SPANS.find((span) => KINDS[span] === parseOne(name).kind) ?? 'day';

/** How many steps a day lies after a period, in periods of that kind. It is negative before it. */
export function stepsFrom(name: string, day: Day): number {
  const { kind, index } = parseOne(name);
  if (kind === DAYS) return day - index;
  const { year, month } = calendarOf(day);
  const steps = Math.ceil((year * 12 + month - 1 - index) / kind.step);
  return extentOf(kind.at(index + steps * kind.step)).last < day ? steps + 1 : steps;
}

/** How many periods of one's kind make a year. Days go by their months. */
export const periodsPerYear = (name: string) => 12 / parseOne(name).kind.step;
