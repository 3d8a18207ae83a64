import type { EarthdataSettings, Listing } from '@nearblue/transfer/earthdata';
import type { DayRange } from '@nearblue/core/periods';

/** A granule on disk, as it was when the plan was made. */
export interface LocalFile {
  path: string;
  size: number;
  sha256: string;
  /** Changes whenever the file does. */
  stamp: string;
  /** Set for a granule in an archive or a compressed file, which `stamp` is then of. Its size and checksum are its own. */
  packed?: { archive: string; member: number };
}

/** What a plan took on trust about a file that it has not seen. */
export interface Assumption {
  /** A hash of the sensor, level, days and grid. */
  shape: string;
  /** The one variable that it holds. Absent, it holds all of the recipe's. */
  variable?: string;
  /** For a swath, the days within which its data days must lie. */
  within?: DayRange;
}

/** A granule at NASA or in a mirror. */
export interface RemoteFile extends Pick<
  Listing,
  'url' | 's3Url' | 'size' | 'exactSizes' | 'checksum'
> {
  /** What reports call it: its name at NASA, or its `s3://` address in a mirror. */
  path: string;
  /** Safe as part of a path. */
  name: string;
  /** A hash of its name and size, and its checksum or revision. */
  id: string;
  revision: string;
  assumed?: Assumption;
}

export type SourceFile = LocalFile | RemoteFile;

/** Which map of a file with several time steps is meant. */
export interface AtStep {
  step?: number;
}

/** A granule that is only read, and so needs no checksum. */
export type ReadableFile = Pick<LocalFile, 'path' | 'stamp' | 'packed'> | RemoteFile;

export const isRemote = (file: ReadableFile): file is RemoteFile => 'id' in file;

/** What keys know a file by. */
export const identityOf = (file: SourceFile) => (isRemote(file) ? file.id : file.sha256);

/** How a job's granules are downloaded. */
export interface Fetching {
  earthdata: EarthdataSettings;
  sensor: string;
  /** Names the job in its holds on downloaded files. */
  holder: string;
  keep: boolean;
}
