// A record: many sensors and periods as one dataset.
import type { Resolution } from '@nearblue/core/grid';
import type { EarthdataSettings } from '@nearblue/transfer/earthdata';
import type { Asked } from './maps';

/** What a record is made of. The store holds it, so only add to it. */
export interface RecordSpec {
  name: string;
  sensors: string[];
  reference: string;
  /** The name of its first period, and their number. */
  first: string;
  length: number;
  /** Set where it runs to the present. */
  open: boolean;
  products: string[];
  /** Those that are merged as they are. */
  variables: string[];
  /** Left out at first, it is that of the reference's files. */
  resolution?: Resolution;
  maxFailedShare: number;
  asked: Asked;
}

export interface RecordJob {
  settings: { store: string; keepGranules?: boolean; earthdata?: EarthdataSettings };
  /** The record's name. */
  record: string;
  /** Left out, it is the stored one. */
  spec?: RecordSpec;
  /** Which periods' files are looked for: all, the new and unfinished ones up to the present, or only those whose inputs are lost. */
  look: 'all' | 'due' | 'none';
  /** Chooses the calibration's periods anew. */
  recalibrate?: boolean;
}

export interface RecordResult {
  products: {
    product: string;
    path: string;
    status: 'built' | 'reused' | 'planned';
    superseded?: boolean;
  }[];
  periods: { built: number; reused: number };
  /** The Zarr store of each sensor's offsets. */
  offsets: { sensor: string; of: string; reference: string; path: string }[];
  warnings: string[];
  /** The periods whose files would not do. */
  errors?: string[];
}
