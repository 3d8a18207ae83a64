// What records need of the store, and what they no longer do.
import {
  blockCount,
  blocksFolder,
  cubeFolders,
  keysBehind,
  listRecords,
  offsetsFolders,
  publishedContent,
  readInputs,
  readSpec,
  readVersions,
  trendsFolders,
  zarrOf,
  type Cube,
} from '@nearblue/record';
import { asAbsent, type Sized, type Store } from '@nearblue/store';
import { encodingOf, KEY_ENCODINGS } from '@nearblue/zarr';

/** The keys of the sums, spans and reports behind every record. Damage goes to the store's listener. */
export async function neededByRecords(store: Store): Promise<string[]> {
  const keys: string[] = [];
  for (const name of await listRecords(store)) {
    const spec = await readSpec(store, name).catch(asAbsent(store));
    for (let block = 0; spec && block < blockCount(spec); block++) {
      const inputs = await readInputs(store, spec, block).catch(asAbsent(store));
      if (inputs) keys.push(...keysBehind(inputs));
    }
  }
  return keys;
}

/** Each is a folder, or some chunks with the folder of their lists. */
export interface Unused {
  key: string;
  members: Sized[];
}

/** Each product's third version, the offsets of no version that stays, and trends of earlier contents. */
export async function unusedOfRecords(store: Store): Promise<Unused[]> {
  const unused: Unused[] = [];
  for (const name of await listRecords(store)) {
    const [offsets, current] = [new Set<string | undefined>(), [] as Cube[]];
    let isSure = true;
    const noting: Store = { ...store, onDamage: () => (isSure = false) };
    for (const folder of await cubeFolders(store, name)) {
      const versions = await readVersions(noting, folder).catch(asAbsent(noting));
      // One that has never been published may be carried on with.
      if (!versions || !isSure) {
        isSure = false;
        continue;
      }
      const kept = [versions.current, versions.previous ?? []].flat();
      current.push({ folder, version: versions.current });
      for (const version of kept)
        for (const key of Object.values(version.offsets)) offsets.add(key);
      for (const encoding of KEY_ENCODINGS.keys()) {
        const key = blocksFolder(folder, encoding);
        const lists = kept.some((version) => version.encoding === encoding)
          ? []
          : await store.survey(key);
        if (lists.length === 0) continue;
        const chunks = (await store.survey(zarrOf(folder))).filter(
          (member) => encodingOf(member.key) === encoding,
        );
        unused.push({ key, members: [...lists, ...chunks] });
      }
    }
    const others = [
      [offsetsFolders(name), offsets],
      [trendsFolders(name), new Set([publishedContent(current)])],
    ] as const;
    for (const [folder, needed] of isSure ? others : [])
      for (const key of await store.folders(folder))
        if (!needed.has(key))
          unused.push({ key: `${folder}/${key}`, members: await store.survey(`${folder}/${key}`) });
  }
  return unused.filter(({ members }) => members.length > 0);
}
