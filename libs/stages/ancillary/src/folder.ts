// A folder of the atmosphere's files, read directly, for the commands that have no store.
import { basename } from 'node:path';
import { readAncillary, readAtmosphereHeader } from '@nearblue/satellite/atmosphere';
import { listAncillaryFolder, type AncillaryListing } from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import { monthOf, overlaps } from '@nearblue/core/periods';
import type { AncillaryField, AncillaryInput } from '@nearblue/product';
import { openMonth, type ReadFields } from './blend';
import { problemOf } from './extract';
import { caveatsOf, filesFor, reachOf, type AncillaryFile } from './supply';

export interface AncillaryFolder {
  /** Ask for a month's days together, since only the last month is remembered. */
  on(day: number, input: AncillaryInput): Promise<AncillaryField>;
  /** The files that have been read. */
  used: Set<AncillaryFile>;
}

/** A file that cannot be read is named in a warning, and counts as missing. */
export async function openAncillaryFolder(
  folder: string,
  say: (message: string) => void,
): Promise<AncillaryFolder> {
  const listings = await listAncillaryFolder(folder);
  if (listings.length === 0)
    throw new InputError(
      `${folder} holds no NetCDF or HDF5 file of the atmosphere. Check --atmosphere.`,
    );
  const known = new Map<AncillaryListing, AncillaryFile | undefined>();
  const [used, said] = [new Set<AncillaryFile>(), new Set<string>()];
  const sayOnce = (message: string) => {
    if (!said.has(message)) say(message);
    said.add(message);
  };
  const warn = (path: string, error: unknown) => {
    sayOnce(`warning: ${path}: ${problemOf(error)}`);
    return undefined;
  };
  const read: ReadFields = async (file, input) => {
    const fields = await readAncillary(file.path, input).catch((error: unknown) =>
      warn(file.path, error),
    );
    caveatsOf([file]).forEach(sayOnce);
    if (fields) used.add(file);
    return fields ?? [];
  };
  async function open(day: number, input: AncillaryInput) {
    const month = monthOf(day);
    for (const listing of listings) {
      const {
        file: { path },
        days,
      } = listing;
      if (known.has(listing) || (days && !overlaps(days, reachOf(month)))) continue;
      const header = await readAtmosphereHeader(path).catch((error: unknown) => warn(path, error));
      known.set(listing, header && { id: `${basename(path)} ${path}`, path, header });
    }
    const files = [...known.values()].flatMap((file) => file ?? []);
    return { first: month.first, on: openMonth(filesFor(files, [input], month), input, read) };
  }
  const months = new Map<AncillaryInput, Awaited<ReturnType<typeof open>>>();
  return {
    used,
    async on(day, input) {
      const last = months.get(input);
      const month = last?.first === monthOf(day).first ? last : await open(day, input);
      months.set(input, month);
      return month.on(day);
    },
  };
}
