import { StalePlanError } from '@nearblue/core/errors';
import type { PlanRef, Tasks } from '@nearblue/jobs';
import { replanOnDamage } from './verify/heal';
import { algorithmVersions } from './versions';

/** A worker of other algorithm versions than the planner's would store its science under their keys. */
export function checked<Own extends Tasks>(tasks: Own): Own {
  const entries = Object.entries(tasks).map(([name, task]): [string, Tasks[string]] => [
    name,
    (store, input: PlanRef, context) =>
      input.versions === algorithmVersions()
        ? task(store, input as never, context).catch(replanOnDamage(store))
        : Promise.reject(new StalePlanError('The workers are of different versions of nearblue')),
  ]);
  return Object.fromEntries(entries) as Own;
}
