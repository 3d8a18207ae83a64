// What the store remembers of remote granules, so that none is downloaded twice only to be looked at.
import pMap from 'p-map';
import { READER_VERSION, type GranuleHeader } from '@nearblue/satellite/granules';
import type { Fetching, RemoteFile } from '@nearblue/jobs';
import { getCached, keyOf, putRecord, type Store } from '@nearblue/store';
import type { Inspection } from '../inspect';

export interface Inspected {
  findings?: Inspection;
  /** It failed, or was not what its listing implied, so no plan assumes anything of it again. */
  doubted?: boolean;
  /** The version of the readers that looked, where that is past 1. */
  reader?: number;
}

/** Raise it when the readers report something else of a file as OBPG publishes it. */
const PUBLISHED_READER_VERSION = 1;

const folderOf = ({ sensor }: Fetching) =>
  `catalogues/${keyOf({ sensor, reader: PUBLISHED_READER_VERSION })}`;
const inspectedKey = (fetching: Fetching, id: string) =>
  `${folderOf(fetching)}/granules/${id}.json`;
const sampleKey = (fetching: Fetching, family: string) =>
  `${folderOf(fetching)}/families/${family}.json`;

export const recordInspected = (
  store: Store,
  fetching: Fetching,
  { id }: RemoteFile,
  look: Inspected,
) => putRecord(store, inspectedKey(fetching, id), { ...look, reader: READER_VERSION });

/** By id, for those of the files that were ever looked at. */
export async function loadInspected(
  store: Store,
  fetching: Fetching,
  files: readonly RemoteFile[],
): Promise<Map<string, Inspected>> {
  const stored = new Set(await store.list(`${folderOf(fetching)}/granules`));
  const looks = new Map<string, Inspected>();
  await pMap(
    files.filter(({ id }) => stored.has(inspectedKey(fetching, id))),
    async ({ id }) => {
      const look = await getCached<Inspected>(store, inspectedKey(fetching, id));
      if (look) looks.set(id, look);
    },
    { concurrency: 16 },
  );
  return looks;
}

/** The header of the one granule that stands for its family. Earlier readers may have missed a `variable` in it. */
export async function loadSample(
  store: Store,
  fetching: Fetching,
  family: string,
  variable?: string,
) {
  const key = sampleKey(fetching, family);
  const sample = await getCached<GranuleHeader & Pick<Inspected, 'reader'>>(store, key);
  const lacks = variable !== undefined && !sample?.variables.includes(variable);
  return lacks && sample?.reader !== READER_VERSION ? undefined : sample;
}

export const recordSample = (
  store: Store,
  fetching: Fetching,
  family: string,
  header: GranuleHeader,
) => putRecord(store, sampleKey(fetching, family), { ...header, reader: READER_VERSION });
