// A spectrometer's files: listing them, and having an orbit's on disk for as long as it is read.
import { basename } from 'node:path';
import {
  collectionsUnder,
  newestOfEach,
  openCmr,
  refuseAppKey,
  type EarthdataSettings,
} from '@nearblue/transfer/earthdata';
import {
  EARTHDATA,
  isRemote,
  type Fetching,
  type RadianceSettings,
  type RemoteFile,
  type Verdict,
} from '@nearblue/jobs';
import { COMPANION, parseOrbitName, SUN, type OrbitName } from '@nearblue/satellite/orbits';
import { DAY_MS } from '@nearblue/core/periods';
import { SENSOR_IDS } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { obtain } from './remote/fetch';
import { hold, releaseScene } from './remote/holds';
import { fromCmr } from './remote/listing';
import { openListings, type ListingContext } from './listings';
import { pathOf } from './source-files';
import type { Listed } from './walk';

export interface OrbitListing extends OrbitName {
  file: Listed | RemoteFile;
}

export interface OrbitSearch {
  sensor: string;
  spans: readonly { startMs: number; endMs: number }[];
  /** `W,S,E,N`, as CMR takes it. */
  boundingBox?: string;
}

/** The sun is measured about once a day, and sometimes a day is missed. */
const SUN_MARGIN_MS = 3 * DAY_MS;

async function searchCmr(
  store: Store,
  earthdata: EarthdataSettings,
  { sensor, spans, boundingBox }: OrbitSearch,
  caller: Caller,
): Promise<RemoteFile[]> {
  const atObpg = SENSOR_IDS.includes(sensor);
  if (!atObpg) refuseAppKey(earthdata, `${sensor}'s orbits`, '--radiances');
  const cmr = openCmr(store, earthdata, caller);
  const found = new Map<string, RemoteFile>();
  for (const collection of collectionsUnder(`${sensor}.l1b`, earthdata.collections)) {
    const kind = collection.setting.split('.')[2];
    const margin = kind === SUN ? SUN_MARGIN_MS : 0;
    for (const { startMs, endMs } of spans) {
      const temporal = [startMs - margin, endMs + margin]
        .map((ms) => new Date(ms).toISOString().replace('.000', ''))
        .join();
      const query = {
        collection,
        temporal,
        ...(![SUN, COMPANION].includes(kind) && { boundingBox }),
      };
      for (const listing of newestOfEach(await cmr.search(query))) {
        const { file } = fromCmr(listing, earthdata.cmr);
        // NASA lends keys for OBPG's bucket, and no other.
        found.set(file.id, atObpg ? file : { ...file, s3Url: undefined });
      }
    }
  }
  return [...found.values()];
}

const isNamedLikeOrbit = (name: string) => parseOrbitName(name) !== undefined;

/** All that a folder or a mirror has of any spectrometer, or what NASA has for the search. */
export async function listOrbitFiles(
  store: Store,
  { source, earthdata }: RadianceSettings,
  search: OrbitSearch,
  { listings = openListings(), ...caller }: ListingContext,
): Promise<OrbitListing[]> {
  const files = !earthdata
    ? await listings.folder(source, '--radiances')
    : source === EARTHDATA
      ? await searchCmr(store, earthdata, search, caller)
      : (await listings.mirror(source, isNamedLikeOrbit)).granules.map(({ file }) => file);
  return files.flatMap((file) => {
    const name = parseOrbitName(basename(file.path));
    return name ? { ...name, file } : [];
  });
}

export interface OrbitFetcher extends Caller {
  /** Absent where the files are in a folder. */
  fetching?: Fetching;
  neighbours: readonly OrbitListing[];
}

/** Deletes downloads, unless they are kept. One at fault may have been spoilt on its way, and is never kept. */
export async function releaseOrbitFiles(
  store: Store,
  listings: readonly OrbitListing[],
  fetching: Fetching | undefined,
  failures: readonly (Verdict | undefined)[],
): Promise<void> {
  if (!fetching) return;
  for (const { file } of listings) {
    const keep = fetching.keep && !failures.some((failure) => failure?.file === file.path);
    await releaseScene(store, { fetching: { ...fetching, keep } }, { files: [file] });
  }
}

/**
 * Gives `read` the files' paths. A file that cannot be had, or that `read` finds fault with, comes
 * back with the reason. All are released but the sun's, which other orbits are reading too.
 */
export async function withOrbitFiles(
  store: Store,
  listings: readonly OrbitListing[],
  { fetching, neighbours, ...caller }: OrbitFetcher,
  read: (paths: string[]) => Promise<Verdict | undefined>,
): Promise<Verdict | undefined> {
  const fetcher = fetching && {
    ...caller,
    fetching,
    neighbours: neighbours.map(({ file }) => file).filter(isRemote),
    // No file of an orbit can be judged without the others.
    inspect: () => Promise.resolve([{}]),
  };
  let failure: Verdict | undefined;
  try {
    const paths: string[] = [];
    for (const { file } of listings) {
      if (fetcher && isRemote(file)) {
        await hold(store, file, fetcher.fetching, { files: [file] });
        const { problem } = await obtain(store, file, fetcher, (found) => !found.problem);
        if (problem) return (failure = { file: file.path, reason: problem });
      }
      const path = await pathOf(store, file);
      if (!path)
        throw new Error(`The download of ${file.path} was removed. Run the command again.`);
      paths.push(path);
    }
    return (failure = await read(paths));
  } finally {
    const own = listings.filter(({ kind }) => kind !== SUN);
    await releaseOrbitFiles(store, own, fetching, [failure]);
  }
}
