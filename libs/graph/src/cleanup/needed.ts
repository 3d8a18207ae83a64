// What must stay: all that a pointer leads to, and all that a run under way counts on.
import pMap from 'p-map';
import { REFLECTANCE } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import { versionFolder, type Version } from '@nearblue/jobs';
import { readHead, type Head } from '@nearblue/publish';
import type { Plan } from '../plans';
import { listPlaces, type Place } from '../status/published';
import { asAbsent, readPointer, type Store } from '@nearblue/store';

export const AT_ONCE = 32;
export const KEY = /^[0-9a-f]{20}$/;

export interface Stored extends Version {
  product: string;
  head?: Head;
  /** What is wrong with its manifest. */
  damage?: string;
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

async function versionsAt(whole: Store, { folder, product }: Place): Promise<Stored[]> {
  let lost: string | undefined;
  const noting: Store = { ...whole, onDamage: ({ finding }) => (lost ??= finding) };
  const pointer = await readPointer(noting, folder).catch(asAbsent(noting));
  const versions: Omit<Stored, 'root'>[] = [];
  for (const key of (await whole.folders(folder)).filter((name) => KEY.test(name))) {
    const version: Omit<Stored, 'root'> = { folder, key, product };
    const listener: Store = { ...whole, onDamage: ({ finding }) => (version.damage = finding) };
    version.head = await readHead(listener, version).catch(asAbsent(listener));
    versions.push(version);
  }
  const latest = versions
    .flatMap(({ head }) => head ?? [])
    .sort((a, b) => b.createdAt.localeCompare(a.createdAt))
    .at(0);
  const isRoot = ({ key, head, damage }: Omit<Stored, 'root'>) => {
    if (key === pointer?.key || key === pointer?.previous) return true;
    // A backup may be a move behind, and an earlier release's pointer may have been deleted.
    if (lost !== undefined || (!pointer && product !== REFLECTANCE)) return Boolean(head ?? damage);
    return !pointer && (key === latest?.key || damage !== undefined);
  };
  return versions.map((version) => ({ ...version, root: isRoot(version) }));
}

/**
 * Composites that only serve other maps have no pointer, and the latest of each is kept. So is every
 * version behind a link, which may be an archive or another store's, and every finished one of a
 * product whose pointer is damaged or absent.
 */
export async function listVersions(whole: Store): Promise<Stored[]> {
  const links: string[] = [];
  const store = notingLinks(whole, links);
  const isLinked = (version: Version) =>
    links.some((link) => `${versionFolder(version)}/`.startsWith(`${link}/`));
  const byPlace = await pMap(await listPlaces(store), (place) => versionsAt(store, place), {
    concurrency: AT_ONCE,
  });
  return byPlace.flat().map((version) => ({ ...version, root: version.root || isLinked(version) }));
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
  const stored = new Set(versions.map(({ key }) => key));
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
    if (underWay.has(plan) || nodes.some(({ key }) => needed.has(key) && stored.has(key)))
      for (const key of [plan, ...reports]) needed.add(key);
  }
  return needed;
}
