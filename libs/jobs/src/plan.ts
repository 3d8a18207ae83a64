import { gridName, type MapGrid, type Tiling } from '@nearblue/core/grid';
import type { DayRange, Period } from '@nearblue/core/periods';
import type { Assumed, Picture, ProductOptions } from '@nearblue/product';
import { ATMOSPHERE } from '@nearblue/sensors';
import { afterCleaning, keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';
import type { AtStep, Fetching, SourceFile } from './files';
import type { StandardMap } from './radiances';
import type { Level } from './request';

export type AttributeValue = string | number | number[];

/** An array with the dimensions (time, lat, lon). */
export interface MapVariable {
  name: string;
  type: 'float32' | 'int32' | 'uint8' | 'uint16';
  /** What an empty cell holds, where that is not NaN. */
  fill?: number;
  attributes: Record<string, AttributeValue>;
}

/** One version of one product: where it goes, what it holds and what made it. */
export interface Output {
  product: string;
  title: string;
  reference: string;
  /** Holds the product's versions and its pointer. */
  folder: string;
  key: string;
  algorithmVersion: number;
  /** Model ids by name. */
  models: Record<string, string>;
  options: ProductOptions;
  /** The choices of the products behind it, where they have any. */
  upstream?: Record<string, ProductOptions>;
  variables: MapVariable[];
  picture: Picture;
  /** Set when it takes the atmosphere. */
  air?: OutputAir;
  /** Set when it is made from radiances. */
  radiances?: OutputRadiances;
}

export type Version = Pick<Output, 'folder' | 'key'>;

export interface OutputRadiances {
  /** Where the orbits were found, and the standard sensor's title. */
  source: string;
  standardTitle: string;
  standard?: StandardMap;
  /** For a day, the key of its pixels' record. For a longer period, the plan and key of each day's map. */
  pixels?: string;
  days?: { plan: string; key: string }[];
}

export interface OutputAir {
  /** Whether it takes nothing else. */
  alone: boolean;
  assumed: Assumed;
  simulated: boolean;
  /** By name, the key of each product of the atmosphere behind it, and the id of each look-up table. */
  steps: Record<string, string>;
  tables: Record<string, string>;
}

/** The mean of a product of the atmosphere over some days of one month, on the 1 degree grid. */
export interface AirSpan {
  key: string;
  product: string;
  days: DayRange;
}

/** One look at the ocean: a swath, a binned file, or the mapped files of one span's bands. */
export interface Scene {
  files: (SourceFile & AtStep)[];
  days: DayRange;
  /** Set where its files hold fill values that they do not declare. */
  undeclaredFill?: true;
  /** Set for a swath that the date line splits between two data days. */
  longitudes?: 'negative' | 'positive';
  /** Its own list from the recipe's `flagsByVersion`, where there is one. */
  flags?: string[];
}

/** How pixels become sums. Every key in the composite stage includes it. */
export interface Recipe {
  version: number;
  level: Level;
  variables: string[];
  /** Those that exclude a pixel of any swath. */
  flags: string[];
  /** Set where the swaths' processing versions have different flags: each one's whole list. */
  flagsByVersion?: Record<string, string[]>;
  tiling: Tiling;
}

export interface Batch {
  key: string;
  days: DayRange;
  recipe: Recipe;
  scenes: Scene[];
  /** The subject's variable, under which damaged files are recorded. Absent for reflectance. */
  variable?: string;
  /** Set when the granules must be downloaded. */
  fetching?: Fetching;
}

/** All that one period's stages need. Workflows carry only its key. */
export interface Plan {
  sensor: string;
  period: Period;
  recipe: Recipe;
  retrievePer: 'period' | 'day';
  simulated: boolean;
  batches: { key: string; days: DayRange }[];
  /** The composite, then the retrieved products. Products of the atmosphere alone need no composite. */
  outputs: Output[];
  /** The key of the granule report. */
  report: string;
  air?: { spans: AirSpan[]; report: string; source: string };
  /** When the source was listed, in a plan that was made without it. */
  listedAt?: string;
}

export interface Verdict {
  file: string;
  reason: string;
}

/** What became of each granule, and what else the user should know. */
export interface GranuleReport {
  used: {
    file: string;
    size: number;
    /** Of a remote file, only if it was opened in planning. */
    sha256?: string;
    /** Of a remote file: CMR's concept id and revision, or the mirror's ETag; and any checksum listed. */
    revision?: string;
    checksum?: string;
    days: string;
    nrt: boolean;
    processingVersion: string;
    /** An invalid value that it holds without declaring it as fill. */
    undeclaredFill?: string;
  }[];
  failed: Verdict[];
  skipped: Verdict[];
  notes: string[];
}

export interface PlanRef {
  plan: string;
}

export interface BatchRef extends PlanRef {
  batch: number;
}

export interface SceneRange extends BatchRef {
  from: number;
  to: number;
}

/** What writing an output's tiles came to. Publication checks the store against it. */
export interface Written {
  chunks: number;
  /** Cells with a value of the pictured variable. */
  cells: number;
}

export const PLANS = 'plans';
export const REPORTS = 'reports';
/** Before the name of a variable, in the folder of its composite. */
export const VARIABLE_PREFIX = 'variable-';

export const planKey = ({ plan }: PlanRef) => `${PLANS}/${plan}/plan.json`;
export const batchKey = ({ plan, batch }: BatchRef) => `${PLANS}/${plan}/batch-${batch}.json`;
/** Simulated products have folders of their own, so that the demo never replaces a real product. */
export const productFolder = (
  product: string,
  {
    sensor,
    period,
    grid,
    simulated,
  }: Pick<Plan, 'sensor' | 'period' | 'simulated'> & { grid: MapGrid },
) =>
  `products/${product}/${sensor}/${gridName(grid)}${simulated ? '_simulated' : ''}/${period.name}`;
export const versionFolder = ({ folder, key }: Version) => `${folder}/${key}`;
export const zarrFolder = (output: Version) => `${versionFolder(output)}/data.zarr`;

export const isAirAlone = ({ air }: Output) => air?.alone ?? false;

/** A plan with the sensor of one of its outputs, and whether that one is simulated. */
export function asSeenBy<P extends Pick<Plan, 'sensor' | 'simulated'>>(
  plan: P,
  { air }: Pick<Output, 'air'>,
): P {
  if (!air) return plan;
  return air.alone
    ? { ...plan, sensor: ATMOSPHERE, simulated: air.simulated }
    : { ...plan, simulated: plan.simulated || air.simulated };
}

/** Stores a record that is too long for a workflow to carry, and gives its key. */
export async function saveReport(store: Store, report: object): Promise<string> {
  const key = `${REPORTS}/${keyOf(report)}.json`;
  await putRecord(store, key, report);
  return key;
}

/** Writes it even if it is there: its time tells `gc` that a run counts on all that it names. */
export async function claimPlan(store: Store, ref: PlanRef, plan: Plan): Promise<void> {
  await putRecord(store, planKey(ref), plan);
  await afterCleaning(store);
}

export const loadPlan = (store: Store, ref: PlanRef) => requireRecord<Plan>(store, planKey(ref));
export const loadBatch = (store: Store, ref: BatchRef) =>
  requireRecord<Batch>(store, batchKey(ref));
