// Cells that have a value and a flag. Every flag that leaves a value in a map marks it as doubtful.
import type { Window } from '@nearblue/core/grid';
import { FLAGS, type FlagName } from '@nearblue/product';
import { countOf } from '@nearblue/core/text';
import type { Dataset } from '@nearblue/zarr';
import type { Opened } from './products';

export interface Flagged {
  /** Whether or not they were left out. */
  flagged: number;
  /** The cells with each flag. One may have several. */
  flags: Partial<Record<FlagName, number>>;
}

export interface Screening {
  /** Leaves out the flagged cells. */
  goodOnly?: boolean;
}

const BITS = Object.entries(FLAGS) as [FlagName, number][];

const hasFlags = ({ arrays }: Dataset) => arrays.some(({ name }) => name === 'flags');

/** A window of a variable. `flags` are zero where it has no value, and outlast a value that is left out. */
export interface Cells {
  values: Float32Array;
  flags: Uint16Array;
}

export async function readCells(
  dataset: Dataset,
  variable: string,
  window: Window,
  { goodOnly }: Screening,
): Promise<Cells> {
  const values = await dataset.read(variable, window);
  const flags = new Uint16Array(values.length);
  const stored = hasFlags(dataset) ? await dataset.read('flags', window) : [];
  for (let i = 0; i < stored.length; i++) {
    if (Number.isNaN(values[i]) || stored[i] === 0) continue;
    flags[i] = stored[i];
    if (goodOnly) values[i] = NaN;
  }
  return { values, flags };
}

export const noneFlagged = (): Flagged => ({ flagged: 0, flags: {} });

export function countFlags(counts: Flagged, bits: number): void {
  if (bits === 0) return;
  counts.flagged++;
  for (const [name, bit] of BITS)
    if (bits & bit) counts.flags[name] = (counts.flags[name] ?? 0) + 1;
}

/** What a reader of the figures must know of their flags. */
export function flagWarnings(
  rows: readonly Flagged[],
  products: readonly Opened[],
  { goodOnly }: Screening,
): string[] {
  const touched = rows.filter(({ flagged }) => flagged > 0);
  const names = new Set(touched.flatMap(({ flags }) => Object.keys(flags)));
  const most = touched.reduce((count, { flagged }) => Math.max(count, flagged), 0);
  const cells = `${touched.length > 1 ? 'up to ' : ''}${countOf(most, 'flagged cell')} (${[...names].join(', ')})`;
  const which = rows.length > 1 ? ` of ${touched.length} of the ${rows.length} rows` : '';
  const bare = new Set(
    products.filter((one) => !hasFlags(one)).map(({ identity }) => identity.product),
  );
  return [
    touched.length > 0 &&
      (goodOnly
        ? `The figures${which} leave out ${cells}.`
        : `The figures${which} include ${cells}. --good-only leaves them out.`),
    goodOnly === true &&
      bare.size > 0 &&
      `There are no flags in ${[...bare].join(', ')}, so --good-only leaves out nothing there.`,
  ].filter((warning) => warning !== false);
}
