// Whether a version is as it was written.
import { DamagedError } from '@nearblue/core/errors';
import { versionFolder, zarrFolder, type Version } from '@nearblue/jobs';
import {
  CHECKSUMS_FILE,
  damageAmong,
  damaged,
  readChecksums,
  readKnownDamage,
  type Checked,
  type Checksums,
  type Reads,
  type Sized,
  type Store,
} from '@nearblue/store';
import { isOverview, readManifest } from './manifest';

/** Chunks that were never written as part of a version. Other programs would read them as data. */
export function straysAmong(version: Version, checksums: Checksums, members: readonly Sized[]) {
  const [folder, zarr] = [versionFolder(version), zarrFolder(version)];
  return members
    .map(({ key }) => key)
    .filter((key) => key.startsWith(zarr) && /\/c(\/\d+)+$/.test(key))
    .filter((key) => !(key.slice(folder.length + 1) in checksums));
}

/** `changed` also reads every file that is newer than the list of checksums. */
export interface Depth {
  reads: Reads;
  changed?: boolean;
}

async function checkFiles(store: Store, version: Version, objects: number, depth: Depth) {
  const folder = versionFolder(version);
  const listed = await readChecksums(store, folder);
  const members = await store.survey(folder);
  if (!listed)
    return (await import('./adopt')).checkUnlisted(store, version, objects, members, depth.reads);
  const present = new Map(members.map((member) => [member.key, member]));
  const sealedMs = present.get(`${folder}/${CHECKSUMS_FILE}`)?.modifiedMs ?? Infinity;
  // Overviews may be deleted, since the console can do without.
  const checksums = Object.fromEntries(
    Object.entries(listed).filter(
      ([name]) => !isOverview(name) || present.has(`${folder}/${name}`),
    ),
  );
  const reads = ({ key, modifiedMs }: Sized) =>
    depth.reads(key) || (depth.changed === true && modifiedMs > sealedMs);
  const strays = straysAmong(version, listed, members);
  return {
    damage: [
      ...(await damageAmong(store, folder, checksums, members, reads)),
      ...strays.map((key) => damaged(store, key, 'no chunk was written there')),
    ],
  };
}

/** Nothing, where it has no manifest and so is unfinished. */
export async function checkVersion(
  store: Store,
  version: Version,
  depth: Depth,
): Promise<Checked | undefined> {
  try {
    const manifest = await readManifest(store, version);
    return manifest && (await checkFiles(store, version, manifest.objects, depth));
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    return { damage: [error] };
  }
}

/**
 * Whether a version is stored whole. Reading all of it would take too long, so this reads the files
 * that have been changed or found damaged, and of the others looks at the size.
 */
export async function isComplete(store: Store, version: Version): Promise<boolean> {
  const known = new Set((await readKnownDamage(store)).damage.map(({ key }) => key));
  const checked = await checkVersion(store, version, {
    reads: (key) => known.has(key),
    changed: true,
  });
  for (const damage of checked?.damage ?? []) store.onDamage?.(damage);
  return checked?.damage.length === 0;
}
