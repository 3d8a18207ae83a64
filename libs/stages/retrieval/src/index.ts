export {
  amountsFor,
  openSkyEstimator,
  rowsIn,
  type SkyChoices,
  type SkyEstimator,
  type SkyProvenance,
} from './air-rows';
export { retrievalParts } from './parts';
export { writeAncillaryPart, writeRetrievalPart } from './rows';
export { estimateFrom, type Choices } from './spectra';
export { retrieveTable, type TableRetrieval } from './table';
