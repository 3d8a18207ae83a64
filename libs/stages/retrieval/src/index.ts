export {
  amountsFor,
  openIrradianceEstimator,
  type AncillaryChoices,
  type IrradianceEstimator,
  type AncillaryProvenance,
} from './ancillary-rows';
export { retrievalParts } from './parts';
export { writeAncillaryPart, writeRetrievalPart } from './rows';
export { estimateFrom, type Choices } from './spectra';
export { retrieveTable, type TableRetrieval } from './table';
