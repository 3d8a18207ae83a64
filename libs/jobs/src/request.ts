import type { Period } from '@nearblue/core/periods';
import type { Collocation, StoredValidation } from './matchup';
import type { Version } from './maps';
import type { OrbitJob, RadianceReport } from './radiances';
import type { Settings } from './settings';

/** One composite, and what to make of it: products from reflectance, or one variable as it is. */
export interface Subject {
  products: string[];
  variable?: string;
  /** Files that hold none of it are then no error. */
  optional?: boolean;
}

export interface ReprocessRequest {
  settings: Settings;
  periods: Period[];
  subjects: Subject[];
  /** Stations to validate each product against. */
  insitu?: Collocation;
}

export interface PeriodJob {
  settings: Settings;
  period: Period;
  subject: Subject;
  /** Set once this run has tried its granules and ancillary files, or its orbits. Those that failed then stay failed. */
  replanning?: boolean;
  orbitsTried?: boolean;
  /** Set for training, which needs only each day's pixels paired with the standard maps. */
  collocate?: Pick<OrbitJob, 'heldOut' | 'dates'>;
  /** Has its report leave out other sensors' files of other days, which a run's first job has named. */
  brief?: boolean;
  insitu?: Collocation;
  /** Set to make the products again from what made these versions, with no look at the source. */
  stored?: { plan: string; versions: Version[] };
  /** Set to build only the nodes with these keys, with these models, and to publish nothing. */
  rebuild?: { keys: string[]; models: Record<string, string> };
  /** When its workflow began. Of two jobs for one folder, the later has the last word. */
  askedAt?: string;
  /** Set for a rerun: the versions that it may replace, and whether it has their settings. */
  replacing?: { versions: Version[]; keepsSettings?: boolean };
  /** Set when the period has not ended, so that having no files yet is no error. */
  underWay?: boolean;
  /** Has a dry run count on the downloads that failed before, as the real run will. */
  hopeful?: boolean;
}

/** What decides whether a plan's maps may take the place of those that are published. */
export interface Publishing extends Pick<PeriodJob, 'askedAt' | 'replacing'> {
  /** No listing of its sources is older. */
  plannedAt?: string;
  /** Set where the user named the model. */
  anyModel?: boolean;
}

export interface PlanRequest {
  job: PeriodJob;
  /** The id of the run. A worker lists each source once for it, unless told to `relist`. */
  run: string;
  relist?: boolean;
}

export interface ProductResult {
  product: string;
  period: string;
  /** Opens as Zarr. */
  path: string;
  picture: string;
  manifest: string;
  status: 'built' | 'reused' | 'planned';
  /** How many cells have a value. Known once the product is published. */
  cells?: number;
  /** Set where it was not published, since a later plan's version had been. */
  superseded?: boolean;
  validation?: StoredValidation;
  /** For a product of radiances: its report, and the store's key for its `DailyMaps`. */
  report?: RadianceReport;
  dailyMaps?: string;
}

export interface PeriodResult {
  products: ProductResult[];
  batches: { built: number; reused: number };
  /** The store's key for the report on each granule, which is too long for a workflow to carry. */
  report?: string;
  /** In a dry run, the store's key for the `Downloads` that a real run would make. */
  downloads?: string;
  /** The same two for the atmosphere's files. */
  airReport?: string;
  airDownloads?: string;
  /** The products whose pointers the run moves. */
  moved?: string[];
  /** For training: the plan of orbits, and the keys of the days' collocations. */
  collocated?: { plan: string; days: string[] };
  /** A line for each stored thing that was found damaged, and what became of it. */
  repairs?: string[];
  /** `lostInput` is set where a job that was to work from the store needs its source. */
  error?: { message: string; badInput: boolean; lostInput?: boolean };
}

export const NO_RESULT: PeriodResult = { products: [], batches: { built: 0, reused: 0 } };

export interface Progress {
  stage: string;
  done: number;
  total: number;
}

export interface TimedStage extends Progress {
  startedMs: number;
  /** What was done already when it started. */
  from: number;
}

/** A workflow's answer to the progress query. Workers of earlier releases give no `stages`. */
export interface Tracked extends Progress {
  /** The ids of the workflows that are doing the current stage's work. */
  children: string[];
  /** The latest ones, ending with the current. */
  stages?: TimedStage[];
  /** Of a period, once it has a plan. */
  planned?: Pick<PeriodResult, 'report' | 'airReport' | 'batches'>;
}
