export { extractAirFile, readAirFiles, type Extracting, type Unread } from './extract';
export { openAirFolder } from './folder';
export { planAir, unreadFiles, type AirPlan } from './plan';
export { airOverRows, columnFor, placesOf, type Rows } from './rows';
export { sampleGrid } from './sample';
export {
  AIR_PLANS,
  AIR_SPANS,
  computeSpan,
  meanOfSpans,
  SPAN_VERSION,
  spanKey,
  spansFor,
  type SpanJob,
} from './spans';
export { howToAssume } from './verdict';
