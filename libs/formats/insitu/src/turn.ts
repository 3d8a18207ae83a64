// Tables that do not have a row for each spectrum, turned into ones that do.
import { BadFileError } from '@nearblue/core/errors';
import { MAX_COLUMNS, MAX_TURNED_CELLS, overLimit } from './limits';
import { columnFor, readName, type Meaning } from './names';
import { numberReader, plainNumber } from './numbers';
import { problemOf, type RawTable, type Row } from './raw';

async function allRows(table: RawTable): Promise<Row[]> {
  const all: Row[] = [];
  for await (const rows of table.rows()) {
    all.push(...rows);
    if (all.length * table.names.length > MAX_TURNED_CELLS)
      throw overLimit(MAX_TURNED_CELLS, 'cells, with a row for each wavelength');
  }
  return all;
}

function holding(
  table: RawTable,
  names: string[],
  units: RawTable['units'],
  rows: Row[],
): RawTable {
  const step = Math.ceil(2 ** 18 / names.length);
  return {
    ...table,
    names,
    units,
    types: undefined,
    *rows() {
      for (let start = 0; start < rows.length; start += step) yield rows.slice(start, start + step);
    },
  };
}

/** From a column for each station, after the first of `columns`, which names the rows. A station's `line` is then its column's number. */
export async function transposed(
  table: RawTable,
  columns = [...table.names.keys()],
): Promise<RawTable> {
  const rows = await allRows(table);
  const ragged = rows.find(({ problem }) => problem);
  if (ragged)
    throw new BadFileError(
      `it has a column for each station, and line ${ragged.line} does not have a cell for each. Correct that line.`,
    );
  const lines = [table.names, ...rows.map(({ cells }) => cells)];
  const [names, ...stations] = columns.map((column) => lines.map((cells) => cells[column]));
  const namesRows = /^(band|)$/i.test(names[0]) || readName(names[0]).role === 'wavelength';
  return holding(
    table,
    namesRows ? names.with(0, 'station') : names,
    [],
    stations.map((cells, at) => ({ line: columns[at + 1] + 1, cells })),
  );
}

/** A cell, however its digits and spaces are written. */
const folded = (cell: string) => plainNumber(cell) ?? cell.normalize('NFKC');

interface Spectrum extends Row {
  byWavelength: Map<number, string[]>;
}

/** Rows belong to one spectrum if they agree in station, time and place. A bad row stands alone. */
function gather(rows: readonly Row[], identity: readonly number[], axis: number): Spectrum[] {
  const spectra = new Map<string, Spectrum>();
  const read = numberReader();
  for (const row of rows) {
    const nm = read(row.cells[axis]) ?? NaN;
    const problem =
      problemOf(row) ?? (nm > 0 ? undefined : `"${row.cells[axis]}" is not a wavelength`);
    const key = problem
      ? String(row.line)
      : JSON.stringify(identity.map((column) => folded(row.cells[column])));
    const spectrum = spectra.get(key) ?? {
      ...row,
      problem,
      byWavelength: new Map<number, string[]>(),
    };
    spectra.set(key, spectrum);
    if (spectrum.byWavelength.has(nm))
      throw new BadFileError(
        `line ${row.line} repeats ${nm} nm for the same station, time and place. Add a station column that tells its spectra apart.`,
      );
    if (!problem) spectrum.byWavelength.set(nm, row.cells);
  }
  return [...spectra.values()];
}

/** From a row for each wavelength, with bare names such as `Rrs`. Any other table is left as it is. */
export async function widened(table: RawTable, meanings: readonly Meaning[]): Promise<RawTable> {
  const axis = columnFor(meanings, 'wavelength');
  const isSpectral = meanings.map(
    ({ quantity, nm, rank }) =>
      quantity !== undefined &&
      !quantity.endsWith('chlor_a') &&
      nm === undefined &&
      !meanings.some(
        (other) => other.quantity === quantity && other.nm === undefined && other.rank < rank,
      ),
  );
  if (axis < 0 || !isSpectral.includes(true)) return table;
  const columns = [...meanings.keys()].filter((column) => column !== axis);
  const identity = columns.filter(
    (column) => meanings[column].role && meanings[column].role !== 'sza',
  );
  const spectra = gather(await allRows(table), identity, axis);
  const axisNm = [...new Set(spectra.flatMap(({ byWavelength }) => [...byWavelength.keys()]))].sort(
    (a, b) => a - b,
  );
  if (axisNm.length > 0 && axisNm[axisNm.length - 1] < 100)
    throw new BadFileError(
      `its wavelengths end at ${axisNm[axisNm.length - 1]}, which cannot be nm. Give them in nm.`,
    );
  const varies = (column: number) =>
    spectra.some(({ cells, byWavelength }) =>
      [...byWavelength.values()].some(
        (other) =>
          other[column] !== cells[column] && folded(other[column]) !== folded(cells[column]),
      ),
    );
  const perBand = columns.filter((column) => isSpectral[column] || varies(column));
  const single = columns.filter((column) => !perBand.includes(column));
  const width = single.length + perBand.length * axisNm.length;
  if (width > MAX_COLUMNS) throw overLimit(MAX_COLUMNS, 'columns, with one for each wavelength');
  if (width * spectra.length > 2 * MAX_TURNED_CELLS)
    throw overLimit(2 * MAX_TURNED_CELLS, 'cells, with one for each wavelength');
  const widen = <T>(one: (column: number) => T, each: (column: number, nm: number) => T) => [
    ...single.map(one),
    ...perBand.flatMap((column) => axisNm.map((nm) => each(column, nm))),
  ];
  const unitsOf = (column: number) => table.units[column] ?? meanings[column].units;
  return holding(
    table,
    widen(
      (column) => table.names[column],
      (column, nm) =>
        `${isSpectral[column] ? String(meanings[column].quantity) : `${meanings[column].quantity ? 'other_' : ''}${table.names[column]}_`}${nm}`,
    ),
    widen(unitsOf, unitsOf),
    spectra.map(({ line, problem, cells, byWavelength }) => ({
      line,
      problem,
      cells: widen(
        (column) => cells[column],
        (column, nm) => byWavelength.get(nm)?.[column] ?? '',
      ),
    })),
  );
}
