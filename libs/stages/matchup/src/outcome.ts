/** What became of a station. A later one got further, so of several granules' the last is reported. */
export const STATUSES = [
  'bad_row',
  'repeat',
  'no_position',
  'no_time',
  'outside_period',
  'outside_region',
  'no_granule',
  'not_covered',
  'granule_failed',
  'too_far',
  'time_difference',
  'too_few_valid',
  'high_cv',
  'low_quality_score',
  'matched',
] as const;

export interface Verdict {
  status: (typeof STATUSES)[number];
  reason: string;
}

/** A station that can be searched for. */
export interface Place {
  /** Its row among the stations. */
  row: number;
  timeMs: number;
  lat: number;
  lon: number;
}

/** The pixels round a station in one granule, as far as they were looked at. It is stored as JSON, where NaN is null. */
export interface Box extends Verdict {
  /** The station's position among those that the granule was asked for. */
  place: number;
  line: number;
  pixel: number;
  km: number;
  timeMs?: number;
  /** The box's sea pixels, and the valid ones among them. */
  pixels?: number;
  valid?: number;
  cv?: number | null;
  score?: number | null;
  /** Of a match, for each variable. */
  values?: (number | null)[];
  sds?: (number | null)[];
}

/** All that one pass says of its stations. One that it does not cover has no box. */
export interface Extraction {
  variables: { name: string; units?: string }[];
  simulated: boolean;
  boxes: Box[];
}
