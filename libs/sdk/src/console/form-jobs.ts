// What the server makes of a form: the command's own checks, and what they understood.
import { extentOf, isoDate, type Period } from '@nearblue/core/periods';
import type { ScheduledJob } from '@nearblue/jobs';
import type { Flags, PeriodDays, UnderstoodJob } from '@nearblue/jobs/api';
import { INSTRUMENT_IDS } from '@nearblue/sensors';
import type { Settled } from '../caller';
import { checkedRequest } from '../options/request';
import { madeFor, standardProducts } from '../options/subjects';
import { planSchedule, type SchedulePlan } from '../schedules/plan';
import { commandLine, optionsFrom } from './form-flags';
import { withEarthdataOf } from './schedule-flags';

export function daysOf(period: Period): PeriodDays {
  const { first, last } = extentOf(period);
  return { name: period.name, first: isoDate(first), last: isoDate(last) };
}

/** It refuses nothing, so that the form can show its products while something else is wrong. */
export function standardFor(flags: Flags, settings: Settled): string {
  const { sensor, variables } = { ...settings, ...flags };
  return standardProducts({ variables, sensor: INSTRUMENT_IDS.find((id) => id === sensor) });
}

export const runFrom = (flags: Flags, settings: Settled, dryRun = false) =>
  checkedRequest({ ...optionsFrom('reprocess', flags, settings), dryRun });

export function understandRun(flags: Flags, settings: Settled): UnderstoodJob {
  const { request, warnings } = runFrom(flags, settings);
  return {
    sensor: request.settings.sensor,
    products: madeFor(request.subjects),
    periods: request.periods.map(daysOf),
    warnings,
    command: commandLine('reprocess', flags, settings),
  };
}

/** An edit's form holds all that its schedule had, so the settings file must add nothing to it. */
export function scheduleFrom(
  { name = '', ...flags }: Flags,
  settings: Settled,
  edited?: ScheduledJob,
) {
  const base = edited ? { store: edited.settings.store, earthdata: settings.earthdata } : settings;
  const options = optionsFrom('schedule create', flags, base);
  const plan = planSchedule({ ...options, name, replace: edited !== undefined });
  return edited ? { ...plan, spec: withEarthdataOf(edited, plan.spec) } : plan;
}

export function understandSchedule(
  { name, spec, warnings, replace }: SchedulePlan,
  flags: Flags,
  settings: Settled,
): UnderstoodJob {
  const others = Object.fromEntries(Object.entries(flags).filter(([flag]) => flag !== 'name'));
  return {
    sensor: spec.settings.sensor,
    products: madeFor(spec.subjects),
    warnings,
    command: replace ? undefined : commandLine('schedule create', others, settings, [name]),
  };
}
