import type { Day, Period } from '@nearblue/core/periods';
import type { RadianceTraining } from '@nearblue/product';
import type { RadianceSettings, Settings } from './settings';

/** The days whose orbits a job reads. Running workflows hold it, so only add to it. */
export interface OrbitJob {
  product: string;
  /** Its sensor is the spectrometer, and its source has the standard sensor's granules. */
  settings: Settings & { radiances: RadianceSettings };
  period: Period;
  /** Only these days of each month. */
  dates?: number[];
  /** In training, the days that nothing is fitted to. */
  heldOut?: Period;
  /** The id of a model of simulated radiances, for which a real orbit ends the job. */
  simulatedModel?: string;
}

export interface RadianceTrainJob extends OrbitJob {
  heldOut: Period;
  training: RadianceTraining;
  requireGpu?: boolean;
}

/** One day of a plan of orbits. */
export interface DayRef {
  plan: string;
  day: Day;
}

/** A composite of the standard sensor. */
export interface StandardMap {
  key: string;
  /** The store's folder for its Zarr. */
  folder: string;
  simulated: boolean;
}

/** Shares of the sea's area that have a value. */
export interface Coverage {
  standard: number;
  merged: number;
}

/** Where a product's report is, as other programs open it, and its chief figures. */
export interface RadianceReport {
  html: string;
  json: string;
  coverage: Coverage;
  /** The mean of the days'. */
  dailyCoverage: Coverage;
}

export interface DailyMaps {
  days: { period: string; path: string; picture: string }[];
}
