export { inWords } from './causes';
export { planDue } from './due';
export type { Changes, Context } from './job';
export { listPlaces, listPublished, type Filter } from './published';
export { planRerun, type RerunPlan } from './rerun';
export { rollBackProduct } from './rollback';
export { statusOf, surveyProducts, type ProductStatus, type Standing, type Survey } from './status';
