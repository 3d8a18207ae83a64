import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import pMap from 'p-map';
import { parseName, READER_VERSION, type GranuleHeader } from '@nearblue/satellite/granules';
import type { LocalFile } from '@nearblue/jobs';
import { getCached, keyOf, putRecord, type Store } from '@nearblue/store';
import { isOtherInput, type Inspection, type Inspect } from './inspect';
import type { Listed } from './walk';

type Entry = Listed & Inspection & Pick<LocalFile, 'packed'>;

const FILES_PER_CALL = 8;
const SAVE_EVERY_MS = 30_000;

interface Needs {
  /** Whether a granule needs a close look. */
  wanted: (header: GranuleHeader) => boolean;
  /** Whether a file with one of OBPG's names may be needed. */
  mayBeNeeded?: (path: string) => boolean;
}

/** By the year in a file's name, so that a new file rewrites only its year's part. Earlier releases had the one part with no year. */
const partOf = ({ path }: Listed) => /(?:19|20)\d\d(?=\d{3})/.exec(basename(path))?.[0] ?? '';

const catalogueKey = (source: string, reader: number, part: string) =>
  `catalogues/${keyOf({ source, reader })}${part && `-${part}`}.json`;

/** What a version of the readers found in those of the files that have not changed since. */
async function recall(
  store: Store,
  source: string,
  reader: number,
  listed: readonly Listed[],
  unsaved?: Set<string>,
) {
  const stamps = new Map(listed.map(({ path, stamp }) => [path, stamp]));
  const known = new Map<string, Entry>();
  for (const part of new Set(['', ...listed.map(partOf)])) {
    const record = await getCached<{ entries: Entry[] }>(store, catalogueKey(source, reader, part));
    for (const entry of record?.entries ?? []) {
      if (stamps.get(entry.path) !== entry.stamp) continue;
      known.set(entry.path, entry);
      if (partOf(entry) !== part) unsaved?.add(part).add(partOf(entry));
    }
  }
  return known;
}

/** A compressed granule must be unpacked whole to be opened, so one that is named for another run waits for it. */
function worthOpening(listed: readonly Listed[], { mayBeNeeded = () => true }: Needs): Listed[] {
  const isNamed = ({ path }: Listed) => parseName(basename(path)) !== undefined;
  const waits = (file: Listed) =>
    /(?<!\.tar)\.(gz|bz2)$/i.test(file.path) && isNamed(file) && !mayBeNeeded(file.path);
  const rest = listed.filter((file) => !waits(file));
  if (rest.some(isNamed)) return rest;
  // With nothing to use, the error says what the source does hold, by its first and last.
  const waiting = listed.filter(waits);
  return [...new Set([...rest, ...waiting.slice(0, 1), ...waiting.slice(-1)])];
}

/** An archive stands for its members. */
const unfolded = ({ members, ...entry }: Entry): Entry[] =>
  members?.map(({ index, name, ...own }) => ({
    ...own,
    path: name === undefined ? entry.path : `${entry.path}/${name}`,
    stamp: entry.stamp,
    packed: { archive: entry.path, member: index },
  })) ?? [entry];

/** What each file of a source is, with a close look at the wanted ones. It gives the same array while nothing is learnt. */
export type Catalogue = (inspect: Inspect, needs: Needs) => Promise<readonly Entry[]>;

/** The store remembers the findings, so a file is opened again only when it or the readers have changed. */
export async function openCatalogue(
  store: Store,
  source: string,
  all: readonly Listed[],
): Promise<Catalogue> {
  const listed = all.filter(({ path }) => !isOtherInput(basename(path)));
  const unsaved = new Set<string>();
  const known = await recall(store, source, READER_VERSION, listed, unsaved);
  const unknown = listed.filter(({ path }) => !known.has(path));
  const before = new Map<string, Entry>();
  for (let reader = 1; reader < READER_VERSION && unknown.length > 0; reader++)
    for (const [path, entry] of await recall(store, source, reader, unknown))
      if (entry.sha256) before.set(path, entry);

  let entries: Entry[] | undefined;
  let savedAt = Date.now();
  const save = async () => {
    savedAt = Date.now();
    // The part with no year goes last, since it may hold what the others are to take over.
    for (const part of [...unsaved].sort().reverse()) {
      unsaved.delete(part);
      const record = { source, entries: [...known.values()].filter((one) => partOf(one) === part) };
      await putRecord(store, catalogueKey(source, READER_VERSION, part), record);
    }
  };
  const learn = async (inspect: Inspect, files: Entry[], closely: boolean) => {
    if (files.length > 0) entries = undefined;
    const starts = files.flatMap((_, i) => (i % FILES_PER_CALL === 0 ? i : []));
    await pMap(
      starts,
      async (start) => {
        const some = files.slice(start, start + FILES_PER_CALL);
        const checksumOnly = some.every(
          ({ header }) => header && header.level !== 'l2' && !header.mayHideFill,
        );
        const findings = await inspect({
          paths: some.map(({ path }) => path),
          closely,
          checksumOnly,
        });
        for (const [i, { path, size, stamp, header }] of some.entries()) {
          const found = findings[i];
          // A checksum outlives a change to the readers, so an upgrade reads only headers.
          const { sha256, footprint } =
            (found.header && !found.header.mayHideFill ? before.get(path) : undefined) ?? {};
          const kept = checksumOnly && found.sha256 ? { header } : { sha256, footprint };
          known.set(path, { path, size, stamp, ...kept, ...found });
          unsaved.add(partOf(some[i]));
        }
        if (Date.now() - savedAt > SAVE_EVERY_MS) await save();
      },
      { concurrency: availableParallelism() },
    );
    if (files.length > 0) await save();
  };
  const update: Catalogue = async (inspect, needs) => {
    const unopened = known.size < listed.length ? worthOpening(listed, needs) : [];
    await learn(
      inspect,
      unopened.filter(({ path }) => !known.has(path)),
      false,
    );
    await learn(
      inspect,
      [...known.values()].filter(({ header, sha256 }) => header && !sha256 && needs.wanted(header)),
      true,
    );
    return (entries ??= listed.flatMap(({ path }) => known.get(path) ?? []).flatMap(unfolded));
  };
  // Periods take turns, so that no file is opened twice.
  let last: Promise<unknown> = Promise.resolve();
  return (inspect, needs) => {
    const own = last.then(() => update(inspect, needs));
    last = own.catch(() => undefined);
    return own;
  };
}
