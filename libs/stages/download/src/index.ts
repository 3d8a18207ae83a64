import { inspectFiles } from './inspect';

export { listAir, listAirFolder, withAirFile, type AirListing } from './atmosphere';
export { findGranules, granuleFinder } from './find';
export { inLanes, lanesFor, mapInLanes, once } from './lanes';
export * from './orbit-files';
export { searchBox } from './remote/queries';
export { listPasses, type Pass, type Search } from './passes';
export { fetchFiles, fetchScene, type Surroundings } from './remote/fetch';
export {
  FETCHED,
  fetchingFor,
  KEPT,
  notYetFetched,
  releaseScene,
  settleHolds,
} from './remote/holds';
export type { Selection } from './select';
export { listFile } from './walk';
export { pathOf, recordDamage } from './source-files';

export const downloadTasks = { inspectFiles };
