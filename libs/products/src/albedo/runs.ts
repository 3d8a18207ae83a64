import { FLAGS, isEmpty } from '@nearblue/product';
import type { Conditions } from './conditions';

/** Neighbouring pixels that share their conditions. */
export interface Run {
  start: number;
  end: number;
  conditions: Conditions;
}

/** They cover all pixels but the empty ones between them. */
export function runsIn(
  flags: Uint8Array,
  conditionsAt: (i: number) => Conditions,
  first: number,
): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let i = 0; i < flags.length; i++) {
    if (isEmpty(flags[i])) continue;
    const conditions = conditionsAt(first + i);
    if (run?.conditions !== conditions) runs.push((run = { start: i, end: i, conditions }));
    run.end = i + 1;
  }
  return runs;
}

export function flagUncovered({ start, end }: Run, flags: Uint8Array): void {
  for (let i = start; i < end; i++) if (!isEmpty(flags[i])) flags[i] |= FLAGS.geometry_out_of_range;
}
