// Checks every object of a store against its checksum.
import { posix } from 'node:path';
import {
  CHECKSUMS_FILE,
  readKnownDamage,
  STORE_FOLDERS,
  updateKnownDamage,
  type Damage,
  type Store,
} from '@nearblue/store';
import pMap from 'p-map';
import { listPlaces } from '../status';
import { checkUnit, stillDamaged } from './check';
import { unitOf, type Unit } from './kinds';

const UNITS_AT_ONCE = 8;
const FOLDERS_AT_ONCE = 4;

/** A server's own files, those that are being written, and the demo's granules, which are a source. */
const NOT_CHECKED = ['temporal', 'incoming', 'simulated'];

export interface Verification {
  objects: number;
  bytes: number;
  /** The objects that an earlier release wrote with no checksum, or that now have been given one. */
  older: number;
  /** Every damaged file. */
  damage: Damage[];
}

export interface VerifyOptions {
  adopt?: boolean;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

/** A version's folder may be a link, which a survey of the folder above does not follow. */
async function membersOf(store: Store, { folder, isPlace }: { folder: string; isPlace: boolean }) {
  const links = (isPlace && (await store.links?.(folder))) || [];
  const linked = links.filter(({ broken, key }) => !broken && unitOf(key)).map(({ key }) => key);
  return (await Promise.all([folder, ...linked].map((one) => store.survey(one)))).flat();
}

export const firstOfEach = (damage: readonly Damage[]) => [
  ...new Map(damage.toReversed().map((one) => [one.unit, one])).values(),
];

export async function verifyStore(
  store: Store,
  { adopt, signal, onProgress }: VerifyOptions = {},
): Promise<Verification> {
  const before = await readKnownDamage(store);
  const folders = [
    ...(await listPlaces(store)).map(({ folder }) => ({ folder, isPlace: true })),
    ...STORE_FOLDERS.filter((name) => name !== 'products' && !NOT_CHECKED.includes(name)).map(
      (folder) => ({ folder, isPlace: false }),
    ),
  ];
  const found: Verification = { objects: 0, bytes: 0, older: 0, damage: [] };
  async function verifyUnit(unit: Unit & { objects: number }) {
    const checked = await checkUnit(store, unit, () => {
      signal?.throwIfAborted();
      return true;
    });
    for (const { key, finding } of checked.damage)
      found.damage.push({ unit: unit.unit, key, finding });
    if (checked.adopt) found.older += unit.objects;
    if (adopt) await checked.adopt?.();
  }
  let done = 0;
  async function verifyFolder(folder: (typeof folders)[number]) {
    const units = new Map<string, Unit & { objects: number }>();
    for (const { key, size } of await membersOf(store, folder)) {
      const unit = unitOf(key);
      if (!unit) continue;
      units.set(unit.unit, { ...unit, objects: 1 + (units.get(unit.unit)?.objects ?? 0) });
      // The files that it lists may all be gone.
      const listed = key.endsWith(`/${CHECKSUMS_FILE}`) && unitOf(posix.dirname(key));
      if (listed && !units.has(listed.unit)) units.set(listed.unit, { ...listed, objects: 0 });
      found.objects++;
      found.bytes += size;
    }
    await pMap(units.values(), verifyUnit, { concurrency: UNITS_AT_ONCE, signal });
    onProgress?.(++done, folders.length);
  }
  await pMap(folders, verifyFolder, { concurrency: FOLDERS_AT_ONCE, signal });

  // A run or a gc may have been changing what seemed damaged.
  found.damage.sort((a, b) => a.key.localeCompare(b.key));
  const held = await stillDamaged(store, firstOfEach(found.damage));
  const units = new Set(held.map(({ unit }) => unit));
  const news = { found: held, mended: before.damage, verifiedAt: new Date().toISOString() };
  // One who may only read the store still gets the answer.
  await updateKnownDamage(store, news).catch(() => undefined);
  return { ...found, damage: found.damage.filter(({ unit }) => units.has(unit)) };
}
