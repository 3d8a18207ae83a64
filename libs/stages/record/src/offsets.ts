// A sensor's offsets from another, as a Zarr store with a map for each band and season.
import { ZARR_FOLDER } from '@nearblue/jobs';
import {
  checking,
  CHECKSUMS_FILE,
  missing,
  readChecksums,
  requireRecord,
  type Store,
} from '@nearblue/store';
import { recordFolder } from './spec';

export const SUMMARY_FILE = 'summary.json';

export interface OffsetSummary {
  reference: string;
  /** The periods in which the two overlap. */
  periods: number;
  /** By band: the mean offset, and the standard error of a cell's mean over the year. Null where there is no pair. */
  means: (number | null)[];
  errors: (number | null)[];
}

export const offsetsFolders = (record: string) => `${recordFolder(record)}/offsets`;
export const offsetsFolder = (record: string, key: string) => `${offsetsFolders(record)}/${key}`;
export const offsetsZarr = (record: string, key: string) =>
  `${offsetsFolder(record, key)}/${ZARR_FOLDER}`;

/** The store, checking each file of some offsets as it is read. */
export async function checkedOffsets(store: Store, folder: string): Promise<Store> {
  const checksums = await readChecksums(store, folder);
  if (!checksums) throw missing(store, `${folder}/${CHECKSUMS_FILE}`);
  return checking(store, folder, checksums);
}

export async function readOffsetSummary(store: Store, folder: string): Promise<OffsetSummary> {
  return requireRecord(await checkedOffsets(store, folder), `${folder}/${SUMMARY_FILE}`);
}
