export { chooseModel } from './choose-model';
export { collocateDay, isCollocated } from './collocate';
export { extractOrbit } from './extract';
export { writeDayPart, writeMeanPart } from './maps';
export { planOrbits } from './plan-orbits';
export { checkOrbits, readOrbit, unreadOrbits, type ExtractingOrbits } from './read-orbits';
export { reportRadiances } from './report';
export { loadDay, loadOrbitPlan } from './stored';
export { reportOn, whyNoPixels } from './verdict';
