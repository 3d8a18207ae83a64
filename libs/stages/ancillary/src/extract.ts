// A file is read once, and the store keeps what it is and its fields on the 1 degree grid.
import { basename } from 'node:path';
import {
  ATMOSPHERE_READER_VERSION,
  readAncillary,
  readAtmosphereHeader,
  type AtmosphereHeader,
} from '@nearblue/satellite/atmosphere';
import { listFile, withAncillaryFile, type AncillaryListing } from '@nearblue/download';
import { BadFileError, codeOf } from '@nearblue/core/errors';
import { getFields, putFields } from '@nearblue/store/fields';
import { isRemote, type AncillarySettings, type Nodes } from '@nearblue/jobs';
import type { AncillaryInput } from '@nearblue/product';
import { getCached, keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';
import { digestOf, type Caller } from '@nearblue/transfer';
import type { ReadFields } from './blend';

/** What reading a file came to. It is empty for one that holds no atmosphere. */
export interface FileReading {
  id?: string;
  header?: AtmosphereHeader;
  sha256?: string;
  problem?: string;
}

/** The files that a plan needs read first. */
export interface Unread {
  air: AncillarySettings;
  keep: boolean;
  listings: AncillaryListing[];
}

export interface Extraction {
  listing: AncillaryListing;
  path: string;
}

const readingKey = ({ file }: AncillaryListing) =>
  `catalogues/atmosphere/${keyOf([isRemote(file) ? file.id : [file.path, file.stamp], ATMOSPHERE_READER_VERSION])}.json`;
export const fieldsKey = (id: string, input: AncillaryInput) =>
  `atmosphere/inputs/${id}/${input}.fields`;

export async function readingOf(store: Store, listing: AncillaryListing) {
  const reading = await getCached<FileReading>(store, readingKey(listing));
  // Earlier releases refused every such file. A new reader version would make all products stale.
  return reading?.problem?.startsWith('an HDF4 file') ? undefined : reading;
}

export const storedFields =
  (store: Store): ReadFields =>
  async ({ id }, input) =>
    Object.values(await getFields(store, fieldsKey(id, input)));

/** Why a file cannot be read, where that is the file's fault. Any other error is thrown. */
export function problemOf(error: unknown): string {
  if (error instanceof BadFileError) return error.message;
  if (['ENOENT', 'ELOOP', 'EACCES'].includes(codeOf(error) ?? ''))
    return 'missing, or not readable. Restore or remove it.';
  throw error;
}

async function read({ listing: { file }, path }: Extraction) {
  const name = basename(file.path);
  const header = await readAtmosphereHeader(path, name);
  if (!header) return undefined;
  const fields = new Map<AncillaryInput, Float32Array[]>();
  for (const input of header.inputs) fields.set(input, await readAncillary(path, input, name));
  return { header, fields, sha256: await digestOf(path, 'sha256') };
}

export async function extractAncillaryFile(
  store: Store,
  extraction: Extraction,
): Promise<FileReading> {
  const found = await read(extraction).catch(problemOf);
  if (typeof found !== 'object') return { problem: found };
  const { header, sha256 } = found;
  const id = keyOf({ sha256, header, reader: ATMOSPHERE_READER_VERSION });
  for (const [input, fields] of found.fields)
    await putFields(store, fieldsKey(id, input), Object.fromEntries(fields.entries()));
  return { id, header, sha256 };
}

export interface Extracting {
  /** Runs `extractAncillaryFile` in one of the worker's threads. */
  extract: (extraction: Extraction) => Promise<FileReading>;
}

/** Downloads and reads some of a plan's unread files. */
export async function readAncillaryFiles(
  store: Store,
  input: Nodes['ancillary-files'],
  { extract, say, signal }: Caller & Extracting,
): Promise<void> {
  const { air, keep, listings } = await requireRecord<Unread>(store, input.unread);
  const fetching = { air, keep, neighbours: listings, say, signal };
  for (const listing of listings.slice(input.from, input.to)) {
    const { file } = listing;
    const reading = await withAncillaryFile(store, listing, fetching, (path) =>
      extract({ listing, path }),
    );
    if (isRemote(file) || (await listFile(file.path)).stamp === file.stamp)
      await putRecord(store, readingKey(listing), reading);
  }
}
