import { extractAirFile } from './extract';
import { computeSpan } from './spans';

export { readAirFiles, type Extracting } from './extract';
export { openAirFolder } from './folder';
export { airWorkLeft, planAir, spansIn, type AirPlan, type AirWork } from './plan';
export { airOverRows, columnFor, placesOf, type Rows } from './rows';
export { sampleGrid } from './sample';
export { AIR_PLANS, AIR_SPANS, meanOfSpans, spanKey } from './spans';
export { howToAssume } from './verdict';

export const sunlightTasks = { extractAirFile, computeSpan };
