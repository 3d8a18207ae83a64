import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { memo } from '@nearblue/core/memo';
import { routeTo, type Route } from '@nearblue/transfer/earthdata';
import { BadFileError } from '@nearblue/core/errors';
import type { Batch, Fetching, RemoteFile, Scene } from '@nearblue/jobs';
import { isS3 } from '@nearblue/store/s3-client';
import { exclusively, INCOMING, putWithSidecar, soundFile, type Store } from '@nearblue/store';
import { download, probe, refusalBehind } from '@nearblue/transfer';
import { decompressInPlace } from '../archives/unpack';
import type { Inspection, Inspect } from '../inspect';
import type { ListingContext } from '../listings';
import { isAsPlanned } from './assume';
import { dataKey, hold, letGo, remoteFiles } from './holds';
import { recordInspected } from './knowledge';
import { routeToMirror } from './mirror';

/** What a worker lends to the work: its threads, its log, and word of a cancellation. */
export interface TaskContext extends ListingContext {
  inspect: Inspect;
}

export interface Fetcher extends TaskContext {
  fetching: Fetching;
  /** Other files from the same source. */
  neighbours: readonly RemoteFile[];
}

async function routeFor(
  store: Store,
  file: RemoteFile,
  { fetching, say, signal }: Fetcher,
): Promise<Route> {
  const { earthdata } = fetching;
  return isS3(file.path)
    ? routeToMirror(file, earthdata, { say, signal })
    : routeTo(store, file, earthdata, { say, signal });
}

/** One file that its host cannot serve must not hold up a season. A neighbour tells that from an outage. */
async function hostServesOthers(
  store: Store,
  file: RemoteFile,
  fetcher: Fetcher,
): Promise<boolean> {
  const other = fetcher.neighbours.find(({ id }) => id !== file.id);
  if (!other) return false;
  return routeFor(store, other, fetcher)
    .then(({ source, retry }) => probe(source, retry))
    .then(
      () => true,
      () => false,
    );
}

async function downloadTo(
  store: Store,
  path: string,
  file: RemoteFile,
  fetcher: Fetcher,
): Promise<void> {
  const route = await routeFor(store, file, fetcher);
  const checksum = file.checksum ?? (await route.askChecksum?.());
  try {
    await download(path, route.source, { sizes: file.exactSizes, checksum }, route.retry);
  } catch (error) {
    const refusal = refusalBehind(error);
    if (!refusal || !(await hostServesOthers(store, file, fetcher))) throw error;
    throw new BadFileError(
      `not served (${refusal}), though other files are. Run again later, and tell the archive if it stays so.`,
    );
  }
}

/**
 * Says what a remote file is, downloading it unless the store has it. A download goes into the store
 * if it is `wanted`. One that is interrupted stays where it is, to be resumed.
 */
export function obtain(
  store: Store,
  file: RemoteFile,
  fetcher: Fetcher,
  wanted: (findings: Inspection) => boolean,
): Promise<Inspection> {
  const inspect = async (path: string) =>
    (await fetcher.inspect({ paths: [path], closely: true }))[0];
  const alone = async () => {
    const stored = await soundFile(store, dataKey(file));
    const known = stored && (await inspect(stored));
    if (known && !known.problem) return known;
    if (known) await store.remove(dataKey(file));

    const path = join(store.localFolder, INCOMING, file.id, file.name);
    const findings = await downloadTo(store, path, file, fetcher)
      .then(async () => {
        await decompressInPlace(path);
        return inspect(path);
      })
      .catch((error: unknown): Inspection => {
        if (!(error instanceof BadFileError)) throw error;
        return { problem: error.message };
      });
    if (wanted(findings)) await putWithSidecar(store, dataKey(file), path);
    await rm(dirname(path), { recursive: true, force: true });
    return findings;
  };
  return exclusively(store.localFolder, `download of ${file.id}`, alone, fetcher.signal);
}

const checkedLately = memo<string | undefined>({ most: 1000, forMs: 60_000 });

/** A file with many time steps was inspected when it arrived, and is not read whole for each. */
async function isStillStored(store: Store, file: RemoteFile): Promise<boolean> {
  const key = dataKey(file);
  await checkedLately(store.locate(key), () => soundFile(store, key));
  return store.has(key);
}

/** Brings a scene's files into the store. It says whether all were as planned; the next plan is told of any other. */
export async function fetchScene(
  store: Store,
  { fetching, recipe, scenes }: Batch,
  scene: Scene,
  context: TaskContext,
): Promise<boolean> {
  if (!fetching) return true;
  const fetcher = { ...context, fetching, neighbours: scenes.flatMap(remoteFiles) };
  let sound = true;
  for (const file of remoteFiles(scene)) {
    const asPlanned = (findings: Inspection) => isAsPlanned(findings, file, recipe.variables);
    await hold(store, file, fetching, scene);
    if (file.step !== undefined && (await isStillStored(store, file))) continue;
    const findings = await obtain(store, file, fetcher, asPlanned);
    if (asPlanned(findings)) continue;
    await recordInspected(store, fetching, file, { findings, doubted: true });
    // Even a copy that others hold must go, or it would be binned as if it were what the plan says.
    await store.remove(dataKey(file));
    await letGo(store, file, fetching, scene);
    sound = false;
  }
  return sound;
}

/** Brings files into the store and holds them there. It gives the cause if one is no sound granule. */
export async function fetchFiles(
  store: Store,
  files: readonly RemoteFile[],
  fetcher: Fetcher,
): Promise<string | undefined> {
  for (const file of files) {
    await hold(store, file, fetcher.fetching, { files });
    const { header, problem = 'not an OBPG granule. Check the source.' } = await obtain(
      store,
      file,
      fetcher,
      (found) => found.header !== undefined,
    );
    if (!header) return problem;
  }
  return undefined;
}
