import { retrievalRows } from './parts';
import { retrieveRow } from './rows';

export {
  amountsFor,
  openSkyEstimator,
  rowsIn,
  type SkyChoices,
  type SkyEstimator,
  type SkyProvenance,
} from './air-rows';
export { flagsVariable, modelIds, wantedOf, type Choices } from './describe';
export { estimateFrom } from './spectra';
export { retrieveTable, type TableRetrieval } from './table';
export { retrieveProducts } from './retrieve';

export const retrievalTasks = { retrievalRows, retrieveRow };
