import { finishOutput } from './finish';
import { publishOutputs } from './publish';

export { titleOf } from './attributes';
export { isComplete, manifestKey, pictureKey } from './manifest';

export const publishTasks = { finishOutput, publishOutputs };
