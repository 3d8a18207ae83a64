import { randomUUID } from 'node:crypto';
import { rm, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { datesInName } from '@nearblue/satellite/atmosphere';
import { BadFileError, codeOf } from '@nearblue/core/errors';
import {
  describeGranule,
  findUndeclaredFill,
  parseName,
  readFootprint,
  type Footprint,
  type GranuleHeader,
  type UndeclaredFills,
} from '@nearblue/satellite/granules';
import {
  damaged,
  hasDataSignature,
  packagingOf,
  readHead,
  withNetcdf,
  type NetcdfFile,
} from '@nearblue/satellite/netcdf';
import { parseOrbitName } from '@nearblue/satellite/orbits';
import type { Store } from '@nearblue/store';
import { digestOf } from '@nearblue/transfer';
import { membersOf, plainName, TooLargeError, type Member } from './archives/members';
import { removeUnpacked, unpackedPath, writeBytes } from './archives/unpack';

/** What is known of a file. Nothing at all, for one that is not even data. */
export interface Inspection {
  header?: GranuleHeader;
  problem?: string;
  /** Sound NetCDF, but no OBPG granule. */
  foreign?: boolean;
  /** Only for the granules of a period that was asked for: each takes a pass over the file. */
  sha256?: string;
  footprint?: Footprint;
  undeclaredFill?: UndeclaredFills;
  /** The granules in an archive or a compressed file. */
  members?: (Inspection & Pick<Member, 'index' | 'name'> & { size: number })[];
}

export interface InspectRequest {
  paths: string[];
  closely: boolean;
  /** They are known to be sound Level-3 files, of which a close look needs only the checksum. */
  checksumOnly?: boolean;
}

export type Inspect = (request: InspectRequest) => Promise<Inspection[]>;

const DATA_EXTENSION = /\.(nc4?|hdf[45]?|h5)(\.(gz|bz2|zip))?$/i;
const ARCHIVE_EXTENSION = /\.(zip|tgz|tbz2?|tar(\.(gz|bz2))?)$/i;
/** Checksums, pictures and metadata that archives name after their granules. */
const SIDECAR = /\.(md5|sha\d*|sha\d*sum|png|jpe?g|json|xml|txt|log|dmrpp|met)$/i;
const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'missing, or a link to nothing. Restore or remove it.',
  ELOOP: 'a link that leads to itself. Remove it.',
  EACCES: 'permission denied. Make it readable.',
};

export const isNamedLikeData = (name: string) =>
  DATA_EXTENSION.test(name) || (parseName(name) !== undefined && !SIDECAR.test(name));

export const isNamedLikeArchive = (name: string) => ARCHIVE_EXTENSION.test(name);

/** A file of the atmosphere or of a spectrometer may lie among the granules, and is none of them. */
export const isOtherInput = (name: string) =>
  parseName(name) === undefined && (datesInName(name) ?? parseOrbitName(name)) !== undefined;

function problemOf(error: unknown): string {
  if (error instanceof BadFileError) return error.message;
  // A system error is the machine's fault and may pass. The rest come from garbled headers.
  if (!(codeOf(error) ?? 'ERR_').startsWith('ERR_')) throw error;
  return damaged('its header cannot be read').message;
}

async function inspectOpen(file: NetcdfFile, path: string, closely: boolean): Promise<Inspection> {
  try {
    const header = describeGranule(file, path);
    if (!header) return { foreign: true };
    if (!closely) return { header };
    return {
      header,
      footprint: header.level === 'l2' ? readFootprint(file) : undefined,
      undeclaredFill: header.mayHideFill ? findUndeclaredFill(file, header) : undefined,
      sha256: await digestOf(path, 'sha256'),
    };
  } catch (error) {
    // The checksum shows `status` whether a product was made of the very file that is refused.
    return { problem: problemOf(error), sha256: await digestOf(path, 'sha256') };
  }
}

const inspectNetcdf = (path: string, closely: boolean) =>
  withNetcdf(path, (file) => inspectOpen(file, path, closely));

/** A member gets a close look at once, since unpacking it costs more. */
async function inspectMember(store: Store, owner: string, archive: string, member: Member) {
  const name = plainName(archive, member);
  if (/(^|\/)\./.test(member.name ?? '') || isOtherInput(name)) return undefined;
  const path = unpackedPath(store, owner, String(member.index), name);
  let isGranule = isNamedLikeData(name) || isNamedLikeArchive(member.name ?? archive);
  try {
    const { head, bytes } = await member.open();
    if (isGranule && packagingOf(head))
      throw new BadFileError('an archive inside an archive. Unpack the outer one.');
    isGranule ||= hasDataSignature(head);
    if (!isGranule) return undefined;
    await writeBytes(path, bytes);
    return { ...(await inspectNetcdf(path, true)), size: (await stat(path)).size };
  } catch (error) {
    if (error instanceof TooLargeError) throw error;
    const problem = problemOf(error);
    return isGranule ? { problem, size: 0 } : undefined;
  } finally {
    await rm(dirname(path), { recursive: true, force: true });
  }
}

/** One that breaks off, or fails a checksum that covers it all, gives none of its members. */
async function inspectArchive(store: Store, path: string, expected: boolean): Promise<Inspection> {
  const [members, owner] = [[] as NonNullable<Inspection['members']>, randomUUID()];
  try {
    for await (const member of membersOf(path)) {
      const found = await inspectMember(store, owner, path, member);
      if (found) members.push({ ...found, index: member.index, name: member.name });
    }
    return members.length > 0 ? { members } : {};
  } catch (error) {
    const problem = problemOf(error);
    return expected || members.length > 0 ? { problem } : {};
  } finally {
    await removeUnpacked(store, owner);
  }
}

async function inspectFile(
  store: Store,
  path: string,
  { closely, checksumOnly }: InspectRequest,
): Promise<Inspection> {
  const expected = isNamedLikeData(basename(path)) || isNamedLikeArchive(path);
  try {
    if (checksumOnly) return { sha256: await digestOf(path, 'sha256') };
    const { head } = readHead(path);
    if (!packagingOf(head))
      return expected || hasDataSignature(head) ? await inspectNetcdf(path, closely) : {};
  } catch (error) {
    const cause = SYSTEM_CAUSES[codeOf(error) ?? ''];
    if (cause) return expected ? { problem: cause } : {};
    return { problem: problemOf(error) };
  }
  return inspectArchive(store, path, expected);
}

export async function inspectFiles(store: Store, request: InspectRequest): Promise<Inspection[]> {
  const findings: Inspection[] = [];
  for (const path of request.paths) findings.push(await inspectFile(store, path, request));
  return findings;
}
