import { finishOutput } from './finish';
import { publishOutputs } from './publish';

export { isComplete, manifestKey, pictureKey } from './manifest';

export const publishTasks = { finishOutput, publishOutputs };
