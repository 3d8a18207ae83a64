import { retrievalRows, retrieveRow } from './rows';

export {
  amountsFor,
  openSkyEstimator,
  rowsIn,
  type SkyChoices,
  type SkyEstimator,
  type SkyProvenance,
} from './air-rows';
export {
  describeFromAir,
  describeRetrieved,
  flagsVariable,
  modelIds,
  wantedOf,
  type Choices,
} from './describe';
export { estimateFrom } from './spectra';
export { retrieveTable, type TableRetrieval } from './table';
export { retrieveProducts } from './retrieve';

export const retrievalTasks = { retrievalRows, retrieveRow };
export type { ModelIds } from './describe';
