// What is made of granules: scenes, batches of them, and the report on each file.
import type { Tiling } from '@nearblue/core/grid';
import type { DayRange } from '@nearblue/core/periods';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import type { AtStep, Fetching, SourceFile } from './files';
import type { Level } from './settings';

/** A swath, a binned file, or the mapped files of one span's bands. */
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

export const REPORTS = 'reports';

/** Stores a record that is too long for a workflow to carry, and gives its key. */
export async function saveReport(store: Store, report: object): Promise<string> {
  const key = `${REPORTS}/${keyOf(report)}.json`;
  await putRecord(store, key, report);
  return key;
}

export interface Downloads {
  files: { file: string; size: number }[];
}

/** Stores what a real run would download, for a dry run to report. */
export const saveDownloads = (store: Store, files: readonly Pick<SourceFile, 'path' | 'size'>[]) =>
  saveReport(store, {
    files: files.map(({ path, size }) => ({ file: path, size })),
  } satisfies Downloads);
