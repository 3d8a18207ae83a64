export { extractAncillaryFile, readAncillaryFiles, type Extracting, type Unread } from './extract';
export { openAncillaryFolder } from './folder';
export { planAncillary, unreadFiles, type AncillaryPlan } from './plan';
export { ancillaryOverRows, columnFor, placesOf, type Rows } from './rows';
export { sampleGrid } from './sample';
export {
  ANCILLARY_PLANS,
  SPANS,
  computeSpan,
  meanOfSpans,
  SPAN_VERSION,
  spanKey,
  spansFor,
  type SpanJob,
} from './spans';
export { howToAssume } from './verdict';
