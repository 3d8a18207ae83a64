import { mapInLanes } from '@nearblue/download';
import { planKey, versionFolder } from '@nearblue/jobs';
import { storedPlans } from '@nearblue/planning';
import { INCOMING, type Sized, type Store } from '@nearblue/store';
import { AT_ONCE, KEY, listVersions, neededKeys } from './needed';

/** For clocks that differ, and for a command that reads its report after its run has ended. */
const SLACK_MS = 10 * 60_000;

/** An object, or a folder with all that is below it. */
export interface Garbage {
  kind: string;
  key: string;
  objects: number;
  bytes: number;
  /** The object that says the folder is whole. */
  marker?: string;
}

interface Item {
  key: string;
  /** Its name, less any ending. */
  id: string;
  members: Sized[];
}

async function itemsIn(store: Store, folder: string): Promise<Item[]> {
  const items = new Map<string, Item>();
  for (const member of await store.survey(folder)) {
    const [name] = member.key.slice(folder.length + 1).split('/');
    const item = items.get(name) ?? {
      key: `${folder}/${name}`,
      id: name.replace(/\.(json|fields)$/, ''),
      members: [],
    };
    items.set(name, item);
    item.members.push(member);
  }
  return [...items.values()];
}

const asGarbage =
  (kind: string, marker?: string) =>
  ({ key, members }: Omit<Item, 'id'>): Garbage => ({
    kind,
    key,
    objects: members.length,
    bytes: members.reduce((sum, { size }) => sum + size, 0),
    marker: marker && `${key}/${marker}`,
  });

/**
 * What nothing needs. `busySinceMs` is the start of the oldest run that is still open. While there
 * is one, all that has been planned or written since then stays, and so do all working files.
 */
export async function findGarbage(store: Store, busySinceMs?: number): Promise<Garbage[]> {
  const since =
    (ms: number) =>
    ({ modifiedMs }: Sized) =>
      modifiedMs > ms - SLACK_MS;
  const isLive = since(busySinceMs ?? Infinity);
  // Plans are read first: one that is published meanwhile is then seen at one place or the other.
  const planFolders = await itemsIn(store, 'plans');
  const underWay = planFolders
    .filter(({ id, members }) =>
      members.some((one) => one.key === planKey({ plan: id }) && isLive(one)),
    )
    .map(({ id }) => id);
  const plans = await storedPlans(store);
  const versions = await listVersions(store);
  const needed = neededKeys(versions, plans, new Set(underWay));
  const isDead = ({ id, key, members }: Item) =>
    KEY.test(id) && !needed.has(id) && !needed.has(key) && !members.some(isLive);

  const old = await mapInLanes(
    versions.filter(({ key }) => !needed.has(key)),
    AT_ONCE,
    async (version) => {
      const key = versionFolder(version);
      return { key, id: version.key, members: await store.survey(key) };
    },
  );
  const results = [
    ...old.filter(isDead).map(asGarbage('old versions', 'manifest.json')),
    ...(await itemsIn(store, 'sums')).filter(isDead).map(asGarbage('partial sums', 'index.json')),
    ...(await itemsIn(store, 'atmosphere/spans')).filter(isDead).map(asGarbage('light')),
  ];
  if (busySinceMs !== undefined) return results;

  const isSettled = ({ members }: Item) => !members.some(since(Date.now()));
  const isKept = ({ key, members }: Item) => members.some((one) => one.key === `${key}/.kept`);
  const reports = (await itemsIn(store, 'reports')).filter(({ key }) => key.endsWith('.json'));
  const records = [...planFolders, ...(await itemsIn(store, 'plans/atmosphere')), ...reports];
  const downloads = (await itemsIn(store, 'fetched')).filter(
    (item) => isDead(item) && !isKept(item),
  );
  return [
    ...results,
    ...(await itemsIn(store, 'scenes')).filter(isDead).map(asGarbage('partial sums', 'index.json')),
    ...[...downloads, ...(await itemsIn(store, INCOMING)).filter(isSettled)].map(
      asGarbage('working files'),
    ),
    ...records
      .filter((item) => isDead(item) && isSettled(item))
      .map((item) =>
        asGarbage('records of runs', plans.has(item.id) ? 'plan.json' : undefined)(item),
      ),
  ];
}

/** A folder's marker goes first, so that one that is half removed never passes for whole. */
export async function removeGarbage(
  store: Store,
  garbage: readonly Garbage[],
  check: () => Promise<void>,
): Promise<void> {
  await mapInLanes(garbage, 8, async ({ key, marker }) => {
    await check();
    if (marker) await store.remove(marker);
    await store.remove(key);
  });
}
