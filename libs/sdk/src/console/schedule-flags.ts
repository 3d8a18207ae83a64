// A schedule holds settings, and not the flags that gave them. An edit needs the flags back.
import { dashed } from '@nearblue/core/text';
import type { Settings, ScheduledJob } from '@nearblue/jobs';
import type { Flags, ScheduleSummary } from '@nearblue/jobs/api';
import { formatAssumed } from '@nearblue/product';
import { asTyped, scopeOf } from '../options/scope';
import { formatCatchUp } from '../schedules/plan';

export function flagsOfSpec({ settings, subjects, span }: ScheduledJob): Flags {
  const { source, air, radiances, flags, chosen = {} } = settings;
  const own = (place?: string) => (place === source ? undefined : place);
  const given: Record<string, string | boolean | undefined> = {
    span,
    sensor: settings.sensor,
    ...scopeOf(settings),
    variables: subjects.flatMap(({ variable }) => variable ?? []).join(),
    level: settings.level,
    maxFailed: `${asTyped(100 * settings.maxFailedShare)}%`,
    flags: flags?.length === 0 ? 'none' : flags?.join(),
    allowFlags: settings.allowFlags.join(),
    atmosphere: own(air?.source),
    assume: air && formatAssumed(air.assumed),
    bathymetry: settings.bathymetry,
    radiances: own(radiances?.source),
    keepGranules: settings.keepGranules,
    method: settings.methods.join(),
    retrievePer: settings.retrievePer,
    iops: settings.iops,
    ...Object.fromEntries(
      Object.entries(chosen).map(([name, value]) => [name, [value].flat().map(Number).join()]),
    ),
  };
  const named = Object.entries(given).flatMap(([name, value]) =>
    value ? [[dashed(name), String(value)] as const] : [],
  );
  return {
    ...Object.fromEntries(named),
    products: subjects.flatMap(({ products }) => products).join(),
  };
}

export const flagsOfSchedule = (spec: ScheduledJob, summary: ScheduleSummary): Flags => ({
  ...flagsOfSpec(spec),
  name: summary.name,
  cron: summary.cron,
  overlap: summary.overlap,
  'catch-up': formatCatchUp(1000 * summary.catchUpSeconds),
  paused: summary.paused ? 'true' : undefined,
});

/** No form gives the way to NASA, so an edit keeps that of its schedule. */
export function withEarthdataOf({ settings: old }: ScheduledJob, spec: ScheduledJob): ScheduledJob {
  const earthdata = old.earthdata ?? old.air?.earthdata ?? old.radiances?.earthdata;
  const kept = <T extends Pick<Settings, 'earthdata'>>(place: T): T =>
    earthdata && place.earthdata ? { ...place, earthdata } : place;
  const { air, radiances } = spec.settings;
  return {
    ...spec,
    settings: {
      ...kept(spec.settings),
      ...(air && { air: kept(air) }),
      ...(radiances && { radiances: kept(radiances) }),
    },
  };
}
