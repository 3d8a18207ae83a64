import { binScenes, finishBatch, sizeBatch, sumBatchRow } from './batch';
import { writeCompositeRow } from './period';

export * from './describe';
export { batchMeans } from './period';
export { batchFolder, isStored } from './stored-sums';

export const compositeTasks = { sizeBatch, binScenes, sumBatchRow, finishBatch, writeCompositeRow };
