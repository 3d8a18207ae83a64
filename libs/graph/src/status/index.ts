export { planDue } from './due';
export { failedProducts, listFailures, recordFailure, type Failure } from './failures';
export type { Changes, Context } from './job';
export { listPlaces, listPublished, productIn, type Filter } from './published';
export { planRerun, recordSteps, type RerunPlan } from './rerun';
export { rollBackProduct } from './rollback';
export { UNREACHED } from './sources';
export {
  statusOf,
  surveyProducts,
  type ProductStatus,
  type Assessment,
  type Survey,
} from './status';
