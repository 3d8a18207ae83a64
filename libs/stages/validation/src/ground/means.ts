// Daily and rolling means of paired values (Li et al. 2015, section 4.1).
import type { Day } from '@nearblue/core/periods';
import type { Pair } from '@nearblue/science/statistics';

export const WINDOWS_DAYS = [10, 30] as const;

export interface Dated extends Pair {
  day: Day;
}

/** A window needs pairs on half of its days. */
export const daysNeeded = (windowDays: number) => Math.ceil(windowDays / 2);

export function byDay<T>(items: Iterable<T>, dayOf: (item: T) => Day): [Day, T[]][] {
  const days = new Map<Day, T[]>();
  for (const item of items) {
    const own = days.get(dayOf(item));
    if (own) own.push(item);
    else days.set(dayOf(item), [item]);
  }
  return [...days].sort(([a], [b]) => a - b);
}

const meanOf = (day: Day, pairs: readonly Pair[]): Dated => ({
  day,
  measured: pairs.reduce((sum, { measured }) => sum + measured, 0) / pairs.length,
  estimated: pairs.reduce((sum, { estimated }) => sum + estimated, 0) / pairs.length,
});

/** In order of day. Both means are over the same instants. */
export const dailyMeans = (pairs: readonly Dated[]) =>
  byDay(pairs, ({ day }) => day).map(([day, own]) => meanOf(day, own));

/** For each day of `daily`, the mean over the calendar days that end on it, if they lie within the series. */
export function rollingMeans(daily: readonly Dated[], windowDays: number): Dated[] {
  return daily.flatMap(({ day }, at) => {
    const first = day - windowDays + 1;
    const within = daily
      .slice(Math.max(0, at - windowDays + 1), at + 1)
      .filter((one) => one.day >= first);
    return first >= daily[0].day && within.length >= daysNeeded(windowDays)
      ? meanOf(day, within)
      : [];
  });
}
