// What a reader of a station's statistics must be told.
import { DOSE_RULE } from '@nearblue/insitu/ground';
import { countOf } from '@nearblue/core/text';
import { daysNeeded, WINDOWS_DAYS } from './means';
import type { Averaged } from './averaged';

/** No cloud explains so large a ratio over a whole series. */
const SUSPECT_RATIO = 30;

function windowNotes({ means }: Averaged): string[] {
  const daily = means.get('daily') ?? [];
  if (daily.length === 0) return [];
  const span = daily[daily.length - 1].day - daily[0].day + 1;
  const empty = WINDOWS_DAYS.filter((days) => means.get(`${days}-day`)?.length === 0);
  const short = empty.filter((days) => span < days);
  return [
    ...(short.length > 0
      ? [
          `The series spans ${countOf(span, 'day')}, which is too short for ${short.join('- or ')}-day means`,
        ]
      : []),
    ...empty
      .filter((days) => span >= days)
      .map(
        (days) =>
          `The series is too sparse for ${days}-day means, which need pairs on ${daysNeeded(days)} of their days`,
      ),
  ];
}

function notesOnOne(compared: Averaged): string[] {
  const { counts, pairs } = compared;
  const total = (side: 'measured' | 'estimated') =>
    pairs.reduce((sum, pair) => sum + pair[side], 0);
  const { atNoon, integrated, gappedDays, repeated } = counts;
  return [
    total('estimated') > SUSPECT_RATIO * total('measured') &&
      `The estimates are over ${SUSPECT_RATIO} times the measurements. Check the units, and the times, which must be UTC or carry an offset`,
    atNoon > 0 &&
      `${countOf(atNoon, 'value')} with only a date, compared with the estimate at noon`,
    integrated > 0 && `${countOf(integrated, 'dose')} integrated from the day's irradiance`,
    gappedDays > 0 && `No dose for ${countOf(gappedDays, 'day')}: a day must have ${DOSE_RULE}`,
    repeated > 0 &&
      (compared.variable.rate
        ? `Left out ${countOf(repeated, 'day')} with several daily doses that differ`
        : `Left out ${countOf(repeated, 'value')} at the time of an earlier one`),
    ...windowNotes(compared),
  ].filter((note) => note !== false);
}

/** Each note once, with the variables that it is about unless that is all of them. */
export function notesOn(compared: readonly Averaged[]): string[] {
  const about = new Map<string, string[]>();
  for (const one of compared)
    for (const note of notesOnOne(one))
      about.set(note, [...(about.get(note) ?? []), one.variable.name]);
  return Array.from(about, ([note, names]) =>
    names.length === compared.length ? `${note}.` : `${note} (${names.join(', ')}).`,
  );
}
