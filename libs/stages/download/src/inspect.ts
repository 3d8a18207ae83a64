import { basename } from 'node:path';
import { datesInName } from '@nearblue/atmosphere';
import { BadFileError, codeOf } from '@nearblue/errors';
import {
  describeGranule,
  parseName,
  readFootprint,
  type Footprint,
  type GranuleHeader,
} from '@nearblue/granules';
import { damaged, hasDataSignature, withNetcdf } from '@nearblue/netcdf';
import { parseOrbitName } from '@nearblue/orbits';
import type { Store } from '@nearblue/store';
import { digestOf } from '@nearblue/transfer';

/** What is known of a file. Nothing at all, for one that is not even data. */
export interface Findings {
  header?: GranuleHeader;
  problem?: string;
  /** Sound NetCDF, but no OBPG granule. */
  foreign?: boolean;
  /** Only for the granules of a period that was asked for: both take a pass over the file. */
  sha256?: string;
  footprint?: Footprint;
}

export interface InspectRequest {
  paths: string[];
  closely: boolean;
  /** They are known to be sound Level-3 files, of which a close look needs only the checksum. */
  checksumOnly?: boolean;
}

export type Inspect = (request: InspectRequest) => Promise<Findings[]>;

const DATA_EXTENSION = /\.(nc4?|hdf[45]?|h5)(\.(gz|bz2|zip))?$/i;
/** Checksums, pictures and metadata that archives name after their granules. */
const SIDECAR = /\.(md5|sha\d*|sha\d*sum|png|jpe?g|json|xml|txt|log|dmrpp|met)$/i;
const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'missing, or a link to nothing. Restore or remove it.',
  ELOOP: 'a link that leads to itself. Remove it.',
  EACCES: 'permission denied. Make it readable.',
};

export const isNamedLikeData = (name: string) =>
  DATA_EXTENSION.test(name) || (parseName(name) !== undefined && !SIDECAR.test(name));

/** A file of the atmosphere or of a spectrometer may lie among the granules, and is none of them. */
export const isOtherInput = (name: string) =>
  parseName(name) === undefined && (datesInName(name) ?? parseOrbitName(name)) !== undefined;

async function inspectFile(
  path: string,
  { closely, checksumOnly }: InspectRequest,
): Promise<Findings> {
  const namedLikeData = isNamedLikeData(basename(path));
  try {
    if (checksumOnly) return { sha256: await digestOf(path, 'sha256') };
    if (!namedLikeData && !hasDataSignature(path)) return {};
    return await withNetcdf(path, async (file) => {
      const header = describeGranule(file, path);
      if (!header) return { foreign: true };
      if (!closely) return { header };
      return {
        header,
        sha256: await digestOf(path, 'sha256'),
        footprint: header.level === 'l2' ? readFootprint(file) : undefined,
      };
    });
  } catch (error) {
    if (error instanceof BadFileError) return { problem: error.message };
    const code = codeOf(error);
    const cause = code && SYSTEM_CAUSES[code];
    if (cause) return namedLikeData ? { problem: cause } : {};
    // Any other system error is the machine's fault and may pass. The rest come from garbled headers.
    if (code && !code.startsWith('ERR_')) throw error;
    return { problem: damaged('its header cannot be read').message };
  }
}

export async function inspectFiles(_store: Store, request: InspectRequest): Promise<Findings[]> {
  const findings: Findings[] = [];
  for (const path of request.paths) findings.push(await inspectFile(path, request));
  return findings;
}
