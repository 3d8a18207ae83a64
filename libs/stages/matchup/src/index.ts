import { finishMatchup } from './finish';
import { readVisits } from './visit';

export { planMatchup, type MatchupWork } from './plan';
export * from './protocols';
export { saveFrame } from './stored';
export { extractFrom, fetchVisits } from './visit';

export const matchupTasks = { readVisits, finishMatchup };
export { distanceKm } from './nearest';
export * from './footprints';
export * from './nearest-pixel';
export * from './pair-day';
