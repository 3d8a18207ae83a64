import pMap from 'p-map';
import { mapSettling } from '@nearblue/core/concurrency';
import { BATCHES, indexKey, SCENES } from '@nearblue/composite';
import { FETCHED, KEPT } from '@nearblue/download';
import { PLANS, REPORTS, versionFolder } from '@nearblue/jobs';
import { isRadianceModel, REFLECTANCE } from '@nearblue/products';
import { planKey, storedPlans, type Plan } from '../plans';
import { manifestKey } from '@nearblue/publish';
import { INCOMING, removeBackedUp, type Sized, type Store } from '@nearblue/store';
import { ANCILLARY_PLANS, SPANS } from '@nearblue/ancillary';
import { AT_ONCE, KEY, listVersions, neededKeys, type Stored } from './needed';
import { neededByRecords, unusedOfRecords } from './records';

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
  /** Objects elsewhere that go with it. */
  beside?: string[];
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
  <One extends Item>(kind: string, markerOf?: (item: One) => string | undefined) =>
  (item: One): Garbage => ({
    kind,
    key: item.key,
    objects: item.members.length,
    bytes: item.members.reduce((sum, { size }) => sum + size, 0),
    marker: markerOf?.(item),
  });

const asSums = asGarbage('partial sums', ({ key }) => indexKey(key));

/** Why the inputs of some version that stays are not known, if they are not. */
function unknownInputs(store: Store, kept: readonly Stored[], plans: ReadonlyMap<string, Plan>) {
  const planned = new Set([...plans.values()].flatMap(({ nodes }) => nodes.map(({ key }) => key)));
  const unplanned = kept.filter(({ key }) => !planned.has(key));
  const blind = unplanned.find(({ head }) => !head);
  return {
    doubt: blind && (blind.damage ?? `${store.locate(manifestKey(blind))} is missing`),
    // Only a plan names its spans.
    spans: unplanned.some(({ head }) => head?.inputs.atmosphere),
  };
}

const mayBeInput = ({ product }: Stored) => product === REFLECTANCE || isRadianceModel(product);

/**
 * What can be proved to be needed by nothing. `doubts` names the damage for which more had to stay.
 * `busySinceMs` is the start of the oldest run that is still open. While there
 * is one, all that has been planned or written since then stays, and so do all working files.
 */
export async function findGarbage(
  store: Store,
  busySinceMs?: number,
): Promise<{ garbage: Garbage[]; doubts: string[] }> {
  const since =
    (ms: number) =>
    ({ modifiedMs }: Sized) =>
      modifiedMs > ms - SLACK_MS;
  const isLive = since(busySinceMs ?? Infinity);
  // Plans are read first: one that is published meanwhile is then seen at one place or the other.
  const planFolders = await itemsIn(store, PLANS);
  const underWay = planFolders
    .filter(({ id, members }) => members.some((one) => one.key === planKey(id) && isLive(one)))
    .map(({ id }) => id);
  const doubts: string[] = [];
  const doubting: Store = { ...store, onDamage: ({ finding }) => doubts.push(finding) };
  const plans = await storedPlans(doubting);
  if (underWay.some((plan) => !plans.has(plan))) return { garbage: [], doubts };
  const versions = await listVersions(store);
  const needed = neededKeys(versions, plans, new Set(underWay));
  for (const key of await neededByRecords(doubting)) needed.add(key);
  const unknown = unknownInputs(
    store,
    versions.filter(({ key }) => needed.has(key)),
    plans,
  );
  if (unknown.doubt) doubts.push(unknown.doubt);
  const isSure = doubts.length === 0;
  const isDead = ({ id, key, members }: Item) =>
    KEY.test(id) && !needed.has(id) && !needed.has(key) && !members.some(isLive);

  const old = await pMap(
    versions.filter((one) => !needed.has(one.key) && (isSure || !mayBeInput(one))),
    async (version) => {
      const key = versionFolder(version);
      return { key, id: version.key, version, members: await store.survey(key) };
    },
    { concurrency: AT_ONCE },
  );
  const results = [
    ...old.filter(isDead).map(asGarbage('old versions', ({ version }) => manifestKey(version))),
    ...(isSure ? await itemsIn(store, BATCHES) : []).filter(isDead).map(asSums),
    ...(isSure && !unknown.spans ? await itemsIn(store, SPANS) : [])
      .filter(isDead)
      .map(asGarbage('light')),
  ];
  if (busySinceMs !== undefined) return { garbage: results, doubts };

  const isSettled = ({ members }: Item) => !members.some(since(Date.now()));
  const isKept = ({ key, members }: Item) => members.some((one) => one.key === `${key}/${KEPT}`);
  const reports = (await itemsIn(store, REPORTS)).filter(({ key }) => key.endsWith('.json'));
  const records = [...planFolders, ...(await itemsIn(store, ANCILLARY_PLANS)), ...reports];
  const downloads = (await itemsIn(store, FETCHED)).filter((item) => isDead(item) && !isKept(item));
  const garbage = [
    ...results,
    ...(await unusedOfRecords(store)).map(({ key, members }) => ({
      ...asGarbage('old versions')({ key, id: key, members }),
      beside: members.map((member) => member.key).filter((own) => !own.startsWith(`${key}/`)),
    })),
    ...(await itemsIn(store, SCENES)).filter(isDead).map(asSums),
    ...[...downloads, ...(await itemsIn(store, INCOMING)).filter(isSettled)].map(
      asGarbage('working files'),
    ),
    ...records
      .filter((item) => isSure && isDead(item) && isSettled(item))
      .map(asGarbage('records of runs', ({ id }) => (plans.has(id) ? planKey(id) : undefined))),
  ];
  return { garbage, doubts };
}

/** A folder's marker goes first, so that one that is half removed never passes for whole. */
export async function removeGarbage(
  store: Store,
  garbage: readonly Garbage[],
  check: () => Promise<void>,
): Promise<void> {
  const remove = async ({ key, marker, beside = [] }: Garbage) => {
    await check();
    if (marker) await removeBackedUp(store, marker);
    await store.remove(key);
    for (const own of beside) await check().then(() => store.remove(own));
  };
  // After a failure, the lease must outlast the removals that are under way.
  await mapSettling(garbage, remove, 8);
}
