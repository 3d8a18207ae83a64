// The ocean-colour granules' part of a period's plan.
import { intoBatches } from '@nearblue/composite';
import { fetchingFor, findGranules, type Selection, type Surroundings } from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import { resolutionOf, versionNumberOf } from '@nearblue/satellite/granules';
import {
  saveReport,
  type Batch,
  type GranuleReport,
  type PeriodJob,
  type Recipe,
} from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { needsGranules, recipeFor } from './outputs';

/** Each batch is a child workflow, and so many keep a period's history within Temporal's advice. */
export const MAX_BATCHES = 1200;

const NO_GRANULES: GranuleReport = { used: [], failed: [], skipped: [], notes: [] };

/** There is no selection where every product is of the atmosphere alone. */
export async function surveyGranules(store: Store, job: PeriodJob, surroundings: Surroundings) {
  const { period, subject } = job;
  const selection = needsGranules(subject)
    ? await findGranules(store, job, surroundings)
    : undefined;
  const found = selection?.report ?? NO_GRANULES;
  const none = found.used.length + found.failed.length === 0;
  const waived = none && (subject.optional || job.underWay);
  if (none && subject.optional)
    found.notes.push(
      `The files hold no reflectance for ${period.name}, so only --variables are composited.`,
    );
  return { selection, report: await saveReport(store, found), waived };
}

export function batchesFor(
  job: PeriodJob,
  selection: Selection,
): { recipe: Recipe; batches: Batch[] } {
  const { settings, period, subject } = job;
  const versions = new Map(selection.report.used.map((one) => [one.file, versionNumberOf(one)]));
  const recipe = recipeFor(job, {
    ...selection,
    versions: [...versions.values()],
    resolution: settings.resolution ?? resolutionOf(selection.used[0].header),
  });
  const scenes = selection.scenes.map((scene) => ({
    ...scene,
    flags: recipe.flagsByVersion?.[versions.get(scene.files[0].path) ?? ''],
  }));
  const fetching = fetchingFor(job);
  const batches = intoBatches(recipe, scenes, settings.retrievePer === 'day').map((batch) => ({
    ...batch,
    variable: subject.variable,
    fetching,
  }));
  if (batches.length > MAX_BATCHES) {
    throw new InputError(
      `${period.name} has ${batches.length} batches of days, and the limit is ${MAX_BATCHES}. Shorten --period.`,
    );
  }
  return { recipe, batches };
}
