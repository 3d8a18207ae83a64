// A schedule's own flags, and the periods of a backfill.
import { choose, InputError } from '@nearblue/core/errors';
import {
  DAY_MS,
  extentOf,
  parsePeriods,
  periodAround,
  SPANS,
  type Period,
  type Span,
} from '@nearblue/core/periods';
import type { RecordJob, ScheduledJob, ScheduledVerification } from '@nearblue/jobs';
import type { Settled } from '../caller';
import { checkedRequest } from '../options/request';
import { OVERLAPS, SCHEDULE_DEFAULTS } from '../schemas/defaults';

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: DAY_MS };
const LEAST_CATCH_UP_MS = 10_000;

export function nameIn({ name = '' }: Settled): string {
  if (/^\w[\w.-]{0,63}$/.test(name)) return name;
  throw new InputError(
    `"${name.slice(0, 80)}" will not do as a schedule's name. Use up to 64 letters, digits, dots and dashes.`,
  );
}

function catchUpMs(text: string): number {
  const [, count, unit] = /^\s*(\d{1,6})\s*([smhd])[a-z]*\s*$/.exec(text) ?? [];
  const ms = Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS];
  if (ms >= LEAST_CATCH_UP_MS && ms <= 365 * DAY_MS && !/mo|ms/.test(text)) return ms;
  throw new InputError(`--catch-up ${text}: give a time from 10s to 365d, such as 30m, 6h or 2d.`);
}

/** In the largest unit that it is a whole number of. */
export function formatCatchUp(ms: number): string {
  const [unit, size] = Object.entries(UNIT_MS).findLast(([, one]) => ms % one === 0) ?? ['s', 1000];
  return `${Math.round(ms / size)}${unit}`;
}

export function timingOf(options: Settled) {
  const { cron, span, overlap, catchUp } = { ...SCHEDULE_DEFAULTS, ...options };
  return {
    cron: cron.trim(),
    span: choose('--span', span, SPANS),
    overlap:
      OVERLAPS[choose('--overlap', overlap, Object.keys(OVERLAPS) as (keyof typeof OVERLAPS)[])],
    catchupWindow: catchUpMs(catchUp),
  };
}

/** Checks every setting of a schedule but its cron line, which Temporal reads. */
export function planSchedule(options: Settled) {
  const name = nameIn(options);
  const { span, ...timing } = timingOf(options);
  // Any period will do for checking the rest.
  const { request, warnings } = checkedRequest({
    ...options,
    period: '2000-01',
    worker: !process.env.TEMPORAL_ADDRESS,
  });
  const spec: ScheduledJob = { settings: request.settings, subjects: request.subjects, span };
  // With `paused` left out, a schedule that is replaced stays as it is.
  const { paused, replace = false } = options;
  return { name, spec, ...timing, paused, replace, warnings };
}

export type SchedulePlan = ReturnType<typeof planSchedule>;

/** A schedule that makes no periods of its own. */
export function planOther(
  options: Settled,
  spec: ScheduledVerification | RecordJob,
  standardCron: string,
) {
  const {
    cron = standardCron,
    catchUp = SCHEDULE_DEFAULTS.catchUp,
    paused,
    replace = false,
  } = options;
  return { name: nameIn(options), spec, ...timingOf({ cron, catchUp }), paused, replace };
}

export type AnyPlan = SchedulePlan | ReturnType<typeof planOther>;

/** Each period of a span that a range touches, and that has begun. */
export function periodsOver(
  span: Span,
  text: string,
  today = Math.floor(Date.now() / DAY_MS),
): Period[] {
  const ends = text.split('..').map((end) => extentOf(parsePeriods(end)[0]));
  const [first, last] = [ends[0].first, Math.min(ends[ends.length - 1].last, today)];
  if (ends.length > 2 || last < first)
    throw new InputError(
      `--period ${text}: give a past range with the earlier end first, such as 2003..2020.`,
    );
  const periods = [periodAround(span, first)];
  for (
    let day = extentOf(periods[0]).last + 1;
    day <= last;
    day = extentOf(periods[periods.length - 1]).last + 1
  )
    periods.push(periodAround(span, day));
  return periods;
}
