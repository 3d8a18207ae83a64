// What must stay: all that a pointer leads to, and all that a run under way counts on.
import pMap from 'p-map';
import { REFLECTANCE } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import { versionFolder, type Version } from '@nearblue/jobs';
import { readHead, type Head } from '@nearblue/publish';
import type { Plan } from '../plans';
import { listPlaces } from '../status';
import { readPointer, type Store } from '@nearblue/store';

export const AT_ONCE = 32;
export const KEY = /^[0-9a-f]{20}$/;

export interface Stored extends Version {
  head?: Head;
  root: boolean;
}

/** The store, noting each link in the folders that it lists. What a broken one needs cannot be known. */
const notingLinks = (store: Store, links: string[]): Store => ({
  ...store,
  async folders(folder) {
    for (const { key, broken } of (await store.links?.(folder)) ?? []) {
      if (broken)
        throw new InputError(
          `${store.locate(key)} is a link that leads nowhere, so nothing was removed. Mount its disk, or remove the link.`,
        );
      links.push(key);
    }
    return store.folders(folder);
  },
});

/**
 * Composites that only serve maps of radiances have no pointer, and the latest of each is kept.
 * So is every version behind a link, which may be an archive or another store's.
 */
export async function listVersions(whole: Store): Promise<Stored[]> {
  const links: string[] = [];
  const store = notingLinks(whole, links);
  const isLinked = (version: Version) =>
    links.some((link) => `${versionFolder(version)}/`.startsWith(`${link}/`));
  const byPlace = await pMap(
    await listPlaces(store),
    async ({ folder, product }) => {
      const pointer = await readPointer(store, folder);
      const versions: Omit<Stored, 'root'>[] = [];
      for (const key of (await store.folders(folder)).filter((name) => KEY.test(name)))
        versions.push({ folder, key, head: await readHead(store, { folder, key }) });
      const latest = versions
        .flatMap(({ head }) => head ?? [])
        .sort((a, b) => b.createdAt.localeCompare(a.createdAt))
        .at(0);
      const roots = pointer
        ? [pointer.key, pointer.previous]
        : product === REFLECTANCE
          ? [latest?.key]
          : [];
      return versions.map((version) => ({
        ...version,
        root: roots.includes(version.key) || isLinked(version),
      }));
    },
    { concurrency: AT_ONCE },
  );
  return byPlace.flat();
}

const behind = ({ inputs: { composite, standard, days = [], batches = [] } }: Head) => [
  ...[composite ?? [], standard ?? []].flat(),
  ...days,
  ...batches.map(({ key }) => key),
];

/** The keys of the versions, sums, spans, plans and reports to keep. Keys are unique across kinds, so one set is enough. */
export function neededKeys(
  versions: readonly Stored[],
  plans: ReadonlyMap<string, Plan>,
  underWay: ReadonlySet<string>,
): Set<string> {
  const heads = new Map(versions.flatMap(({ key, head }) => (head ? [[key, head] as const] : [])));
  const edges = new Map(Array.from(heads, ([key, head]) => [key, new Set(behind(head))]));
  const needed = new Set(versions.flatMap(({ key, root }) => (root ? key : [])));
  for (const [plan, { nodes }] of plans) {
    for (const { key, inputs } of nodes) {
      edges.set(key, new Set([...(edges.get(key) ?? []), ...inputs]));
      if (underWay.has(plan)) needed.add(key);
    }
  }
  // A set's loop also visits what is added on the way.
  for (const key of needed) for (const input of edges.get(key) ?? []) needed.add(input);
  for (const [plan, { nodes, reports }] of plans) {
    if (underWay.has(plan) || nodes.some(({ key }) => needed.has(key) && heads.has(key)))
      for (const key of [plan, ...reports]) needed.add(key);
  }
  return needed;
}
