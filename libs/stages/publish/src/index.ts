import type * as finish from './finish';

export { titleOf } from './attributes';
export { CATALOG_KEY, catalogProducts, catalogRecord } from './catalog';
export { checkVersion, isComplete } from './check';
export { publishOutputs } from './publish';
export { readHead, type Head } from './head';
export {
  inStoredOrder,
  manifestKey,
  NO_FILES,
  pictureKey,
  provenanceOf,
  readManifest,
  requireManifest,
  writeManifest,
  type Files,
  type Manifest,
} from './manifest';

/** The code that draws takes a while to load, and what only reads manifests has no need of it. */
export const finishOutput: typeof finish.finishOutput = async (...args) =>
  (await import('./finish')).finishOutput(...args);
