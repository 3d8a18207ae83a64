import type { PeriodJob } from '@nearblue/jobs';
import type { Planned } from './work';

export { batchesFor } from './granules';
export {
  airIn,
  needsGranules,
  outputsFor,
  recipeFor,
  recipeWithoutGranules,
  tablesOf,
  type Inputs,
} from './outputs';
export { planPeriod } from './period';
export { storedPlans } from './stored';
export type { Planned, Work } from './work';

export interface PlanningActivities {
  planPeriod(store: string, job: PeriodJob): Promise<Planned>;
}
