import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { READER_VERSION, type GranuleHeader } from '@nearblue/granules';
import { getRecord, keyOf, putRecord, type Store } from '@nearblue/store';
import { isOtherInput, type Findings, type Inspect } from './inspect';
import { inLanes } from './lanes';
import { walkSource, type Listed } from './walk';

type Entry = Listed & Findings;

const FILES_PER_CALL = 8;
const SAVE_EVERY_MS = 30_000;

/**
 * What each file of a source is, with a close look at the `wanted` ones. The store remembers the
 * findings, so a file is opened again only when it has changed.
 */
export async function catalogueSource(
  store: Store,
  source: string,
  inspect: Inspect,
  wanted: (header: GranuleHeader) => boolean,
): Promise<Entry[]> {
  const key = `catalogues/${keyOf({ source, reader: READER_VERSION })}.json`;
  const remembered = new Map(
    (await getRecord<{ entries: Entry[] }>(store, key))?.entries.map((entry) => [
      entry.path,
      entry,
    ]),
  );
  const listed = (await walkSource(source)).filter(({ path }) => !isOtherInput(basename(path)));
  const known = new Map(
    listed.flatMap(({ path, stamp }) => {
      const entry = remembered.get(path);
      return entry?.stamp === stamp ? [[path, entry] as const] : [];
    }),
  );

  let savedAt = Date.now();
  const save = () => {
    savedAt = Date.now();
    return putRecord(store, key, { source, entries: [...known.values()] });
  };
  const learn = async (files: Entry[], closely: boolean) => {
    const starts = files.flatMap((_, i) => (i % FILES_PER_CALL === 0 ? i : []));
    await inLanes(starts, availableParallelism(), async (start) => {
      const some = files.slice(start, start + FILES_PER_CALL);
      const checksumOnly = some.every(({ header }) => header && header.level !== 'l2');
      const findings = await inspect({
        paths: some.map(({ path }) => path),
        closely,
        checksumOnly,
      });
      some.forEach(({ path, size, stamp, header }, i) =>
        known.set(path, {
          path,
          size,
          stamp,
          ...(findings[i].sha256 && { header }),
          ...findings[i],
        }),
      );
      if (Date.now() - savedAt > SAVE_EVERY_MS) await save();
    });
    if (files.length > 0) await save();
  };
  await learn(
    listed.filter(({ path }) => !known.has(path)),
    false,
  );
  await learn(
    [...known.values()].filter(({ header, sha256 }) => header && !sha256 && wanted(header)),
    true,
  );
  return listed.flatMap(({ path }) => known.get(path) ?? []);
}
