import { retrievalRows, retrieveRow } from './rows';

export { describeRetrieved } from './describe';
export { retrieveProducts } from './retrieve';

export const retrievalTasks = { retrievalRows, retrieveRow };
