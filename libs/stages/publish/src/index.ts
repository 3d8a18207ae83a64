import type * as finish from './finish';
import { publishOutputs } from './publish';

export { titleOf } from './attributes';
export { readHead, type Head } from './head';
export {
  isComplete,
  manifestKey,
  NO_FILES,
  pictureKey,
  provenanceOf,
  writeManifest,
  type Asked,
  type Files,
  type Manifest,
} from './manifest';

/** The code that draws takes a while to load, and what only reads manifests has no need of it. */
const finishOutput: typeof finish.finishOutput = async (store, input) =>
  (await import('./finish')).finishOutput(store, input);

export const publishTasks = { finishOutput, publishOutputs };
