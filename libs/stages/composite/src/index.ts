import { batchRows, finishBatch, sumBatchRow } from './batch';
import { periodRows, writeCompositeRow } from './period';
import { binScenes, countScenes, countScenesToBin } from './scenes';

export * from './describe';
export { batchMeans, type Layer } from './period';
export { fetchScenes, isBinned } from './scenes';
export { BATCHES, batchFolder, indexKey, isStored, SCENES } from './stored-sums';

export const compositeTasks = {
  countScenes,
  countScenesToBin,
  binScenes,
  batchRows,
  sumBatchRow,
  finishBatch,
  periodRows,
  writeCompositeRow,
};
