import { codeOf, DamagedError } from '@nearblue/core/errors';
import {
  damaged,
  readKnownDamage,
  type Checked,
  type Damage,
  type KnownDamage,
  type Reads,
  type Store,
} from '@nearblue/store';
import pMap from 'p-map';
import { unitOf, type Unit } from './kinds';

const CHECKS_AT_ONCE = 8;

/** A bad sector gives the first, and a folder in a file's place the second. */
const UNREADABLE = ['EIO', 'EISDIR'];

/** It tells no listener, since its caller has the whole finding. */
export async function checkUnit(
  store: Store,
  { kind, unit }: Unit,
  reads: Reads,
): Promise<Checked> {
  try {
    return (await kind.check({ ...store, onDamage: undefined }, unit, reads)) ?? { damage: [] };
  } catch (error) {
    if (error instanceof DamagedError) return { damage: [error] };
    const code = codeOf(error) ?? '';
    if (!UNREADABLE.includes(code)) throw error;
    return { damage: [damaged(store, unit, `it cannot be read (${code})`)] };
  }
}

/** Nothing, where the key is of no kind that can be checked. */
export function damageOf({ key, finding }: DamagedError): Damage | undefined {
  const unit = unitOf(key)?.unit;
  return unit === undefined ? undefined : { unit, key, finding };
}

/** Those of some findings that still hold. It reads only the files that they name. */
export async function stillDamaged(store: Store, findings: readonly Damage[]): Promise<Damage[]> {
  const again = async (before: Damage) => {
    const unit = unitOf(before.unit);
    const checked = unit && (await checkUnit(store, unit, (key) => key === before.key));
    const now = checked?.damage.at(0);
    return now ? [{ ...before, key: now.key, finding: now.finding }] : [];
  };
  return (await pMap(findings, again, { concurrency: CHECKS_AT_ONCE })).flat();
}

/** When the store was last verified, and what has been found and is not yet mended. */
export async function currentDamage(store: Store): Promise<KnownDamage> {
  const { verifiedAt, damage } = await readKnownDamage(store);
  return { verifiedAt, damage: await stillDamaged(store, damage) };
}
