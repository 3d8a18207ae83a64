import { finishOutput } from './finish';
import { publishOutputs } from './publish';

export { titleOf } from './attributes';
export { readHead, type Head } from './head';
export {
  isComplete,
  manifestKey,
  NO_FILES,
  pictureKey,
  provenanceOf,
  type Asked,
  type Files,
  type Manifest,
} from './manifest';

export const publishTasks = { finishOutput, publishOutputs };
