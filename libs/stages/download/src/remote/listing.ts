import type { Listing } from '@nearblue/transfer/earthdata';
import {
  parseName,
  parsePublishedName,
  type NameClaims,
  type PublishedName,
} from '@nearblue/satellite/granules';
import type { RemoteFile } from '@nearblue/jobs';
import { keyOf } from '@nearblue/store';

/** A granule as its source lists it, with what its name adds. */
export interface Remote extends Pick<Listing, 'time' | 'outline' | 'version'> {
  file: RemoteFile;
  claims?: NameClaims;
  published?: PublishedName;
  /** The archive, so that a stand-in's samples never stand for NASA's. */
  origin: string;
  revisedAt: string;
  problem?: string;
}

export interface RemoteSource {
  granules: Remote[];
  notes: string[];
  /** Why nothing was found. */
  refusal?: string;
}

/** A name with nothing in it that a path, a key or a file system could take amiss. */
export const safeName = (name: string) => name.slice(-180).replace(/[^\w.-]|^\./g, '_') || '_';

export const readName = (name: string) => ({
  claims: parseName(name),
  published: parsePublishedName(name),
});

/** A record may be revised with no change to its file, so a checksum is the better witness. */
export function fromCmr(listing: Listing, origin: string): Remote {
  const {
    name,
    url,
    s3Url,
    size,
    exactSizes,
    checksum,
    conceptId,
    revisionId,
    revisionDate,
    version,
    time,
    outline,
  } = listing;
  const revision = `${conceptId}/${revisionId}`;
  const id = keyOf(checksum ? { name, checksum } : { name, size, revision, revisionDate });
  return {
    file: {
      path: name.slice(0, 300),
      name: safeName(name),
      id,
      revision,
      url,
      s3Url,
      size,
      exactSizes,
      checksum,
    },
    ...readName(name),
    origin,
    version,
    time,
    outline,
    revisedAt: revisionDate,
    problem:
      safeName(name) === name
        ? undefined
        : 'not a plain file name, so it was not downloaded. Tell the archive.',
  };
}
