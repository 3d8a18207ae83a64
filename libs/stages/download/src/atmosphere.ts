// The atmosphere's files: listing them, and having each on disk for as long as it is read.
import { basename } from 'node:path';
import { datesInName } from '@nearblue/satellite/atmosphere';
import {
  ancillaryCollections,
  newestOfEach,
  openCmr,
  refuseAppKey,
  type EarthdataSettings,
} from '@nearblue/transfer/earthdata';
import { parseName } from '@nearblue/satellite/granules';
import { EARTHDATA, isRemote, type AncillarySettings, type RemoteFile } from '@nearblue/jobs';
import { parseOrbitName } from '@nearblue/satellite/orbits';
import { DAY_MS, isoDate, type DayRange } from '@nearblue/core/periods';
import type { AncillaryInput } from '@nearblue/product';
import { ATMOSPHERE } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { obtain } from './remote/fetch';
import { hold, releaseScene } from './remote/holds';
import { fromCmr } from './remote/listing';
import { openListings, type ListingContext } from './listings';
import type { Listed } from './walk';

/** A file that may hold the atmosphere, with what is known before it is opened. */
export interface AncillaryListing {
  file: Listed | RemoteFile;
  days?: DayRange;
  /** The inputs whose collections it is in. */
  inputs?: AncillaryInput[];
}

const EXTENSION = /\.(nc4?|hdf[45]?|h5|he5)(\.(gz|bz2|zip))?$/i;
/** MERRA-2's days are UTC's, so a local day near the date line reaches into the next file. */
const HOURLY = /^M2[TI]\d/;

const mayHoldAncillary = (name: string) =>
  EXTENSION.test(name) &&
  (datesInName(name) !== undefined || (parseName(name) ?? parseOrbitName(name)) === undefined);

const byName = (file: AncillaryListing['file']): AncillaryListing => ({
  file,
  days: datesInName(basename(file.path)),
});

export async function listAncillaryFolder(
  folder: string,
  listings = openListings(),
): Promise<AncillaryListing[]> {
  const files = await listings.folder(folder, '--atmosphere');
  return files.filter(({ path }) => mayHoldAncillary(basename(path))).map(byName);
}

async function searchCmr(
  store: Store,
  earthdata: EarthdataSettings,
  { inputs, ranges }: AncillarySearch,
  caller: Caller,
): Promise<AncillaryListing[]> {
  const cmr = openCmr(store, earthdata, caller);
  const collections = inputs.flatMap((input) =>
    ancillaryCollections(input, earthdata.collections).map((collection) => ({ input, collection })),
  );
  const found = new Map<string, AncillaryListing>();
  for (const { input, collection } of collections) {
    const margin = HOURLY.test(collection.name) ? 1 : 0;
    for (const { first, last } of ranges) {
      // A day's file may end on the stroke of the next day.
      const temporal = `${isoDate(first - margin)}T01:00:00Z,${isoDate(last + margin)}T23:00:00Z`;
      for (const listing of newestOfEach(await cmr.search({ collection, temporal }))) {
        // NASA lends keys for one archive's bucket, and these files are in others.
        const file = { ...fromCmr(listing, earthdata.cmr).file, s3Url: undefined };
        const { time } = listing;
        found.set(file.id, {
          file,
          days:
            datesInName(file.name) ??
            (time && {
              first: Math.floor(time.startMs / DAY_MS),
              last: Math.ceil(time.endMs / DAY_MS) - 1,
            }),
          inputs: [...(found.get(file.id)?.inputs ?? []), input],
        });
      }
    }
  }
  return [...found.values()];
}

export interface AncillarySearch {
  inputs: readonly AncillaryInput[];
  ranges: readonly DayRange[];
}

/** All that a folder or a mirror has, or what NASA has for the search. */
export async function listAncillary(
  store: Store,
  { source, earthdata }: AncillarySettings,
  search: AncillarySearch,
  { listings = openListings(), ...caller }: ListingContext,
): Promise<AncillaryListing[]> {
  if (!earthdata) return listAncillaryFolder(source, listings);
  if (source === EARTHDATA) return searchCmr(store, earthdata, search, caller);
  return (await listings.mirror(source, mayHoldAncillary)).granules.map(({ file }) => byName(file));
}

export interface AncillaryFetching extends Caller {
  air: AncillarySettings;
  keep: boolean;
  neighbours: readonly AncillaryListing[];
}

/** Gives a file's path to `read`, and deletes a download afterwards unless it is kept. Either may find a problem. */
export async function withAncillaryFile(
  store: Store,
  { file }: AncillaryListing,
  { air: { source, earthdata }, keep, neighbours, ...caller }: AncillaryFetching,
  read: (path: string) => Promise<{ problem?: string }>,
): Promise<{ problem?: string }> {
  if (!isRemote(file) || !earthdata) return read(file.path);
  if (source === EARTHDATA) refuseAppKey(earthdata, "the atmosphere's files", '--atmosphere');
  const [fetching, holding] = [
    { earthdata, sensor: ATMOSPHERE, holder: ATMOSPHERE, keep },
    { files: [file] },
  ];
  const fetcher = {
    ...caller,
    fetching,
    neighbours: neighbours.map((other) => other.file).filter(isRemote),
    inspect: ({ paths }: { paths: string[] }) => Promise.all(paths.map(read)),
  };
  await hold(store, file, fetching, holding);
  return obtain(store, file, fetcher, ({ problem }) => keep && !problem).finally(() =>
    releaseScene(store, { fetching }, holding),
  );
}
