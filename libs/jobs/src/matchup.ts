import type { Period } from '@nearblue/core/periods';
import type { Verdict } from './granules';
import type { Settings } from './settings';

/** The rules by which a satellite's pixels stand for a station. A limit that is absent is not applied. */
export interface Protocol {
  name: string;
  /** Pixels on a side. */
  box: number;
  maxHours: number;
  /** From the station to the nearest pixel's centre. It is never more than the distance between pixels. */
  maxKm?: number;
  /** Level-2 flags that make a pixel invalid. */
  flags: string[];
  /** The share of the box's sea pixels that must be valid, and their least number. */
  minValid: number;
  minPixels: number;
  statistic: 'filtered-mean' | 'mean' | 'median';
  /** The filtered statistics keep the values within so many standard deviations of the median. */
  outlierSd: number;
  maxCv?: number;
  minScore?: number;
  /** Set in a report on maps, to which neither `maxHours` nor `flags` applied. */
  mapped?: true;
}

export interface Collocation {
  /** The store's key for the stations, as Arrow. */
  stations: string;
  protocol: Protocol;
}

/** Running workflows hold it, so only add to it. */
export interface MatchupJob extends Collocation {
  settings: Pick<Settings, 'store' | 'sensor' | 'source' | 'earthdata' | 'keepGranules' | 'bbox'>;
  /** In place of reflectance, `chlor_a` and `Kd_490`. */
  variables?: string[];
  /** Stations outside it, or outside the settings' box, are rejected. */
  period?: Period;
}

export interface MatchupResult {
  /** The store's keys for the matchups, as Arrow, and for the `MatchupReport`. */
  table: string;
  report: string;
}

/** Where a product's validation is, as other programs open it. */
export interface StoredValidation {
  html: string;
  json: string;
  matchups: string;
  stations: number;
  matched: number;
  /** Set where they were matched to maps. */
  mapped?: true;
}

export interface MatchupReport {
  protocol: Protocol;
  stations: number;
  matched: number;
  /** How many stations have each other status. */
  rejected: Record<string, number>;
  /** Those near enough to a station in time, and at Earthdata in place too. */
  granules: { found: number; used: number; failed: number };
  failed: Verdict[];
  /** Whether the source has any granule that could serve, at any time. */
  stocked: boolean;
  notes: string[];
}
