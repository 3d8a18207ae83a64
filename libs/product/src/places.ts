import { EMPTY_FLAGS, FLAGS } from './flags';
import type { Retrieved } from './values';

/** Where and when: a table's rows, or a map's cells on one day. What is not known is NaN. */
export interface Places {
  length: number;
  latDeg: ArrayLike<number>;
  lonDeg: ArrayLike<number>;
  /** The local date, in days since 1970. */
  day: ArrayLike<number>;
  /** Where neither is known, the time is local noon. A sun zenith comes before a time. */
  timeMs?: ArrayLike<number>;
  sunZenithDeg?: ArrayLike<number>;
  /** The standard atmosphere, as the user wrote it. */
  profile?: readonly string[];
}

/** The local solar times of the two satellites' passes. */
export const PASS_HOURS = { morning: 10.5, afternoon: 13.5 } as const;
export type Pass = keyof typeof PASS_HOURS;
export const PASSES = Object.keys(PASS_HOURS) as Pass[];

/** One input at each place. Its flags say why it is NaN, or how it was filled. */
export type AncillaryField = Record<Pass, Float32Array> & { flags: Uint16Array };

export type AncillaryFields = Readonly<Record<string, AncillaryField>>;

/** The flags of all that a result is made from. A row with no date or place has no day's values, and lacks an input. */
export function combinedFlags(
  parts: readonly Pick<Retrieved, 'flags'>[],
  dayValues: ArrayLike<number>,
): Uint16Array {
  const flags = new Uint16Array(dayValues.length);
  for (let i = 0; i < flags.length; i++) {
    for (const part of parts) flags[i] |= part.flags[i];
    if (Number.isNaN(dayValues[i]) && !(flags[i] & EMPTY_FLAGS)) flags[i] |= FLAGS.missing_input;
  }
  return flags;
}
