// How a run gets over damage. A task that meets some notes it, and the next plan does without.
import { DamagedError, StalePlanError } from '@nearblue/core/errors';
import { readKnownDamage, updateKnownDamage, type Damage, type Store } from '@nearblue/store';
import { damageOf, stillDamaged } from './check';
import { unitOf } from './kinds';

const kindOf = ({ unit }: Damage) => unitOf(unit)?.kind;

/** Does what can be done with no run. Gives the findings that still held, and for which there was something to do. */
export async function mend(store: Store, findings: readonly Damage[]): Promise<Damage[]> {
  const held = await stillDamaged(
    store,
    findings.filter((damage) => kindOf(damage)?.mend),
  );
  for (const damage of held) await kindOf(damage)?.mend?.(store, damage.unit);
  return held;
}

/** For a task's `catch`. Damage that a run can mend is noted, and has the period planned again. */
export const replanOnDamage = (store: Store) => async (error: unknown) => {
  const damage = error instanceof DamagedError ? damageOf(error) : undefined;
  if (!damage || !kindOf(damage)?.outcome) throw error;
  await updateKnownDamage(store, { found: [damage] });
  throw new StalePlanError((error as DamagedError).message);
};

/**
 * Plans with known damage out of the way, and mends what the planner itself meets. Gives one line
 * for each thing that is made again.
 */
export async function healing<Plan>(
  store: Store,
  plan: (store: Store) => Promise<Plan>,
): Promise<{ planned: Plan; repairs: string[] }> {
  const known = (await readKnownDamage(store)).damage.filter((damage) => kindOf(damage)?.mend);
  const met = new Map<string, Damage>();
  const add = (damage?: Damage) => {
    if (damage && !met.has(damage.unit)) met.set(damage.unit, damage);
  };
  // A dry run may have a store that cannot be written, and a real one fails at its next write.
  const tryTo = (work: () => Promise<unknown>) => work().catch(() => undefined);
  if (known.length > 0)
    await tryTo(async () => {
      const mended = await mend(store, known);
      const left = new Set((await stillDamaged(store, mended)).map(({ unit }) => unit));
      mended.filter(({ unit }) => !left.has(unit)).forEach(add);
      await updateKnownDamage(store, { mended: known.filter(({ unit }) => !left.has(unit)) });
    });
  const planned = await plan({ ...store, onDamage: (error) => add(damageOf(error)) });
  await tryTo(() => mend(store, [...met.values()]));
  const repairs = Array.from(
    met.values(),
    (one) => `${one.finding}, so ${kindOf(one)?.outcome ?? ''}`,
  );
  return { planned, repairs };
}
