export { buildList, keepCurrent, reprocess } from './build-list';
export { buildPeriod } from './build-period';
export { PERIODS_FAILED, rootFailure } from './failures';
export { matchup } from './matchup';
export { progressQuery } from './progress';
export { readOrbits } from './read-orbits';
export { sumBatch } from './sum-batch';
export { train } from './train';
export { trainOnRadiances } from './train-on-radiances';
