// How a job's granules become sums.
import { COMPOSITE_VERSION } from '@nearblue/composite';
import { mapGrid, tilingFor, type Resolution } from '@nearblue/core/grid';
import type { PeriodJob, Recipe } from '@nearblue/jobs';
import { standardFlags } from '@nearblue/satellite/granules';

function flagsFor(
  { settings, subject }: PeriodJob,
  versions: readonly string[],
): Pick<Recipe, 'flags' | 'flagsByVersion'> {
  const byVersion = [...new Set(versions.length > 0 ? versions : [''])].sort().map((version) => {
    const all =
      settings.flags ?? standardFlags(subject.variable, { sensor: settings.sensor, version });
    const own = all.filter((flag) => !settings.allowFlags.includes(flag));
    return [version, [...new Set(own)].sort()] as [string, string[]];
  });
  const lists = byVersion.map(([, list]) => list);
  const flags = lists[0].filter((flag) => lists.every((list) => list.includes(flag)));
  const differ = lists.some((list) => list.length > flags.length);
  return { flags, ...(differ && { flagsByVersion: Object.fromEntries(byVersion) }) };
}

/** `resolution` and the processing `versions` are those of the files. */
export function recipeFor(
  job: PeriodJob,
  {
    level,
    variables,
    resolution,
    versions = [],
  }: Pick<Recipe, 'level' | 'variables'> & { resolution: Resolution; versions?: string[] },
): Recipe {
  const grid = mapGrid(job.settings.resolution ?? resolution, job.settings.bbox);
  return {
    version: COMPOSITE_VERSION,
    level,
    variables,
    ...(level === 'l2' ? flagsFor(job, versions) : { flags: [] }),
    tiling: tilingFor(grid, variables.length),
  };
}
