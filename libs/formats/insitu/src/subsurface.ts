// By custom, Rrs is above the surface and rrs just below it. Many files also write rrs for Rrs.
import { estimateColumns } from './layout';
import { RANK, type Meaning } from './names';
import type { RawTable } from './raw';

/** Where a table has both at one band, each rrs gets a name that cannot be taken for Rrs. */
export function withSubsurfaceApart(table: RawTable, meanings: readonly Meaning[]): RawTable {
  const { names } = table;
  const estimates = estimateColumns(names);
  const spelt = (pattern: RegExp) =>
    [...names.keys()].filter(
      (column) =>
        meanings[column].quantity === 'Rrs' &&
        !estimates.has(column) &&
        pattern.test(names[column]),
    );
  const above = new Set(spelt(/R_?(rs|RS)/).map((column) => meanings[column].nm));
  const below = spelt(/(?<![a-zA-Z])r_?rs/).filter(
    (column) => meanings[column].rank !== RANK.chosen,
  );
  if (!below.some((column) => above.has(meanings[column].nm))) return table;
  return {
    ...table,
    names: names.map((name, column) => (below.includes(column) ? `subsurface_${name}` : name)),
    notes: [
      ...table.notes,
      `it has both Rrs and rrs, so rrs is taken to be below the surface, and becomes subsurface_${names[below[0]]} and so on.`,
    ],
  };
}
