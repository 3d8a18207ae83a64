// Which column gives what.
import { solarIrradiance } from '@nearblue/optics';
import { columnFor, readName, type Meaning, type Role } from './names';
import type { RawTable } from './raw';
import { radiometricFactor, requirePerSteradian } from './units';

/** `retrieve` writes its results between these two columns. They are estimates, and must never pass for measurements. */
export const FIRST_RESULT = 'retrieval_sensor';
export const LAST_RESULT = 'retrieval_note';

/** A standard column: one column times a factor, and for Rrs from Lw, over another. */
export interface Measurement {
  name: string;
  units: string;
  column: number;
  factor: number;
  over?: number;
  /** Whether the column it is made from is another quantity. */
  derived?: boolean;
}

export interface Layout {
  /** A role's column, or -1. */
  columnOf: (role: Role) => number;
  unitsOf: (column: number) => string | undefined;
  measurements: Measurement[];
  estimates: ReadonlySet<number>;
  notes: string[];
}

function estimateColumns(names: readonly string[]): Set<number> {
  const [first, last] = [
    names.indexOf(FIRST_RESULT),
    names.findLastIndex((name) => name.startsWith(LAST_RESULT)),
  ];
  return new Set(
    [...names.keys()].filter(
      (column) => first >= 0 && column >= first && (column <= last || last < first),
    ),
  );
}

/** The one column for each quantity and wavelength, by its standard name. */
function chooseColumns(
  names: readonly string[],
  meanings: readonly Meaning[],
  notes: string[],
): Map<string, number> {
  const chosen = new Map<string, number>();
  meanings.forEach(({ quantity, nm, rank }, column) => {
    if (!quantity || (nm === undefined && !quantity.endsWith('chlor_a'))) return;
    const name = nm === undefined ? quantity : `${quantity}_${nm}`;
    const rival = chosen.get(name);
    if (rival === undefined || rank < meanings[rival].rank) chosen.set(name, column);
    else if (nm !== undefined && notes.length === 0)
      notes.push(
        `${names[rival]} and ${names[column]} both give ${name}. Of such twins, the first is used.`,
      );
  });
  return chosen;
}

function measurementsOf(
  names: readonly string[],
  meanings: readonly Meaning[],
  chosen: ReadonlyMap<string, number>,
  unitsOf: Layout['unitsOf'],
): Measurement[] {
  const factorOf = (column: number) => radiometricFactor(names[column], unitsOf(column));
  const found = [...chosen].flatMap(([name, column]): Measurement[] => {
    const { quantity = '', nm = NaN } = meanings[column];
    const bare = quantity.replace('sat_', '');
    if (bare === 'Rrs') requirePerSteradian(names[column], unitsOf(column));
    if (!['Lw', 'Lwn', 'Es'].includes(bare))
      return [
        { name, column, factor: 1, units: { Rrs: 'sr-1', chlor_a: 'mg m-3' }[bare] ?? 'm-1' },
      ];
    const Rrs = { name: `Rrs_${nm}`, units: 'sr-1', column, derived: true };
    const over = chosen.get(`Es_${nm}`);
    if (chosen.has(Rrs.name)) return [];
    if (quantity === 'Lw' && over !== undefined)
      return [{ ...Rrs, over, factor: factorOf(column) / factorOf(over) }];
    const normalised =
      quantity === 'Lwn' &&
      solarIrradiance(nm) > 0 &&
      !(over !== undefined && chosen.has(`Lw_${nm}`));
    return normalised ? [{ ...Rrs, factor: factorOf(column) / solarIrradiance(nm) }] : [];
  });
  // Reflectance first, and whatever the order of the file's columns.
  const sortName = ({ name }: Measurement) => name.replace(/^Rrs/, '0');
  const { compare } = new Intl.Collator('en', { numeric: true });
  return found.sort((a, b) => compare(sortName(a), sortName(b)));
}

export function layoutOf({ names, units }: RawTable): Layout {
  const estimates = estimateColumns(names);
  const meanings = names.map((name, column): Meaning =>
    estimates.has(column) ? { rank: 0 } : readName(name),
  );
  const notes: string[] = [];
  const unitsOf = (column: number) => units[column] || meanings[column]?.units;
  const columns = new Map(
    meanings.flatMap(({ role }) => (role ? [[role, columnFor(meanings, role)]] : [])),
  );
  const measurements = measurementsOf(
    names,
    meanings,
    chooseColumns(names, meanings, notes),
    unitsOf,
  );
  const usual = new Map(
    measurements.flatMap(({ column, units: own, derived }) => (derived ? [] : [[column, own]])),
  );
  return {
    columnOf: (role) => columns.get(role) ?? -1,
    unitsOf: (column) => unitsOf(column) ?? usual.get(column),
    measurements,
    estimates,
    notes,
  };
}
