// A user's own copy of OBPG's files, on S3.
import { basename } from 'node:path/posix';
import type { EarthdataSettings, Route } from '@nearblue/transfer/earthdata';
import { InputError } from '@nearblue/core/errors';
import type { RemoteFile } from '@nearblue/jobs';
import {
  explain,
  formatS3,
  loadS3,
  parseS3,
  statusOf,
  type S3Object,
} from '@nearblue/store/s3-client';
import { keyOf, STORE_FOLDERS, STORE_MARKER } from '@nearblue/store';
import { objectFrom, type Caller } from '@nearblue/transfer';
import { ONLY_IN_FOLDERS } from '../archives/unpack';
import { isNamedLikeArchive, isNamedLikeData, isOtherInput } from '../inspect';
import { MAX_SOURCE_FILES, tooManyFiles } from '../walk';
import { readName, safeName, type Remote, type RemoteSource } from './listing';

const isNamedLikeGranule = (name: string) => isNamedLikeData(name) && !isOtherInput(name);

/** The objects below a folder, or the one that the address names. */
async function objectsAt(source: string): Promise<S3Object[]> {
  const { bucket, key } = parseS3(source);
  const { ownClient, listObjects } = await loadS3();
  const objects: S3Object[] = [];
  try {
    for await (const object of listObjects(
      await ownClient(),
      bucket,
      key && !isNamedLikeData(basename(key)) ? `${key}/` : key,
    )) {
      if (!key || `${object.key}/`.startsWith(`${key}/`)) objects.push(object);
      if (objects.length > MAX_SOURCE_FILES) throw tooManyFiles(source);
    }
  } catch (error) {
    throw error instanceof InputError ? error : explain(error, source);
  }
  return objects;
}

/** Every object whose name it `takes`, less hidden ones and a store's own. */
export async function listMirror(
  source: string,
  takes = isNamedLikeGranule,
): Promise<RemoteSource> {
  const { bucket, key: root } = parseS3(source);
  const objects = await objectsAt(source);
  const stores = objects
    .filter(({ key }) => basename(key) === STORE_MARKER)
    .map(({ key }) => key.slice(0, -STORE_MARKER.length));
  const passedOver = stores.flatMap((store) => STORE_FOLDERS.map((folder) => `${store}${folder}/`));
  const granules = objects
    .filter(
      ({ key }) =>
        takes(basename(key)) &&
        !/(^|\/)\./.test(key.slice(root.length)) &&
        !passedOver.some((folder) => key.startsWith(folder)),
    )
    .map(({ key, size, etag, modified }): Remote => {
      const name = basename(key);
      const file = {
        path: formatS3({ bucket, key }),
        name: safeName(name),
        id: keyOf({ name, size, etag }),
        revision: etag.replaceAll('"', ''),
        size,
        exactSizes: [size],
      };
      return { file, ...readName(name), origin: source, version: '', revisedAt: modified };
    });
  const archive = objects.find(({ key }) => isNamedLikeArchive(key) && !takes(basename(key)));
  const notes = archive
    ? [`skipped: ${formatS3({ bucket, key: archive.key })}: an archive. ${ONLY_IN_FOLDERS}`]
    : [];
  const refusal = `${source} holds no NetCDF file. Check --source and AWS_ENDPOINT_URL.`;
  return { granules, notes, refusal: granules.length === 0 ? refusal : undefined };
}

export async function routeToMirror(
  { path, name }: RemoteFile,
  { attempts, stallSeconds }: EarthdataSettings,
  caller: Caller,
): Promise<Route> {
  const address = parseS3(path);
  const client = await (await loadS3()).ownClient();
  return {
    retry: { ...caller, host: `s3://${address.bucket}`, what: name, attempts },
    source: (offset) =>
      objectFrom(client, address, offset, { stallSeconds, signal: caller.signal }).catch(
        (error: unknown) => {
          throw statusOf(error) ? explain(error, path) : error;
        },
      ),
  };
}
