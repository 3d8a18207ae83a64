import { batchRows, binScenes, countScenesToBin, finishBatch, sumBatchRow } from './batch';
import { periodRows, writeCompositeRow } from './period';

export * from './describe';
export { batchMeans } from './period';
export { batchFolder, isStored } from './stored-sums';

export const compositeTasks = {
  countScenesToBin,
  binScenes,
  batchRows,
  sumBatchRow,
  finishBatch,
  periodRows,
  writeCompositeRow,
};
