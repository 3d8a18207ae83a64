import { extractOrbit } from './extract';
import { collocateDay, standardsFor, unreadOrbits } from './gather';
import { mapDay, mergeDays } from './maps';
import { chooseModel, planMaps } from './plan-maps';
import { reportRadiances } from './report';

export { readOrbit, type ExtractingOrbits } from './gather';
export { chooseModel, type MapWork } from './plan-maps';
export { planOrbits, type OrbitWork } from './plan-orbits';
export { loadDay, loadOrbitPlan, type GatheredDay } from './stored';
export { reportOn, whyNoPixels } from './verdict';

/** Those that only read and write records, and those that work on pixels. */
export const radianceRecords = { chooseModel, unreadOrbits, standardsFor, planMaps };
export const radianceTasks = { extractOrbit, collocateDay, mapDay, mergeDays, reportRadiances };
