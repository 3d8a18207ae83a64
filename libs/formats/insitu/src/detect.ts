// Tells a file's format from its contents.
import { BadFileError } from '@nearblue/core/errors';
import { openArrays, type Arrays } from './arrays';
import { utf16Of } from '@nearblue/core/text';
import { isArrow, openArrow } from './arrow-input';
import { columnNamed, meaningsOf, type ColumnChoice } from './chosen-columns';
import { openDelimited } from './delimited';
import { UTC_SOURCES } from './known-names';
import { MAX_COLUMNS, overLimit } from './limits';
import { openText, type Text } from './lines';
import { isMoby, openMoby } from './moby';
import { nameGiver, plainName } from './names';
import { isPangaea, openPangaea } from './pangaea';
import { firstRows, type RawTable } from './raw';
import { isSeabass, openSeabass } from './seabass';
import { firstBytes } from './source';
import { withSubsurfaceApart } from './subsurface';
import { transposed, widened } from './turn';
import { axisAmongStations, spectraBeside } from './wavelengths';

/** By their first bytes, in hexadecimal. */
const NOT_TABLES: [RegExp, string][] = [
  [
    /^d0cf11e0/,
    'an .xls workbook or one with a password, which is not read. Save the sheet as CSV or .xlsx.',
  ],
  [
    /^(89484446|4344460[125])/,
    'NetCDF or HDF5, not a table. Granules go in --source, or to "nearblue retrieve" with --out NAME.nc.',
  ],
  [/^46454131/, 'Feather version 1, which is not read. Save it as version 2.'],
  [/^(425a683.314159|fd377a585a|28b52ffd)/, 'compressed, but not by gzip. Unpack it first.'],
];
const NOMAD_COLUMNS = ['id', 'cruise', 'lw443', 'es443'];

function refuseOtherKinds(start: Buffer): void {
  const cause = NOT_TABLES.find(([signature]) => signature.test(start.toString('hex', 0, 8)))?.[1];
  if (cause) throw new BadFileError(`it is ${cause}`);
  if (/^\s*<(!doctype|html)/i.test(start.toString()))
    throw new BadFileError('it is a web page, not a table. Give the file that the page offers.');
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  if (controls > start.length / 20 && !utf16Of(start))
    throw new BadFileError(
      'it is not text. Give a SeaBASS, MOBY, CSV, .xlsx, Arrow or Parquet file.',
    );
}

const isParquet = (start: Buffer) => start.toString('latin1', 0, 4) === 'PAR1';

/** A file's lines, or those of a workbook's sheet. Nothing, for Arrow and Parquet. */
export async function textOf(
  path: string,
  ofWorkbook: () => Promise<Text>,
): Promise<Text | undefined> {
  const start = await firstBytes(path, 1024);
  if (isArrow(start) || isParquet(start)) return undefined;
  if (start.toString('hex', 0, 4) === '504b0304') return ofWorkbook();
  refuseOtherKinds(start);
  return openText(path, start);
}

async function openFormat(
  path: string | Arrays,
  text: Text | undefined,
  choices: readonly ColumnChoice[],
) {
  if (typeof path !== 'string') return openArrays(path);
  if (!text) {
    const start = await firstBytes(path, 1024);
    return isParquet(start)
      ? (await import('./parquet')).openParquet(path)
      : openArrow(path, start);
  }
  if (isSeabass(text)) return openSeabass(text);
  if (isPangaea(text)) return openPangaea(text, choices);
  return isMoby(text) ? openMoby(text) : openDelimited(text, choices);
}

async function withRowForEachSpectrum(opened: RawTable, choices: readonly ColumnChoice[]) {
  const table = withSubsurfaceApart(opened, meaningsOf(opened.names, choices));
  const { names, units, header } = table;
  const meanings = meaningsOf(names, choices);
  // SeaBASS names every quantity.
  const axis = header.size > 0 ? -1 : axisAmongStations(names, meanings, units);
  const stations = axis < 0 ? [] : spectraBeside(axis, names, await firstRows(table));
  return stations.length > 0 ? transposed(table, [axis, ...stations]) : widened(table, meanings);
}

/** A file as a table with a row for each spectrum, and a distinct name for each column. */
export async function openRaw(
  path: string | Arrays,
  text: Text | undefined,
  choices: readonly ColumnChoice[] = [],
): Promise<RawTable & { unmatched: ColumnChoice[] }> {
  const opened = await openFormat(path, text, choices);
  if (opened.names.length > MAX_COLUMNS) throw overLimit(MAX_COLUMNS, 'columns');
  const table = await withRowForEachSpectrum(opened, choices);
  // Of names that differ only in their letter case, a chosen one keeps its spelling.
  const isChosen = (name: string, column: number) =>
    choices.some((choice) => choice.name === name) && table.names.indexOf(name) === column;
  const give = nameGiver(table.names.filter(isChosen));
  const names = table.names.map((name, column) =>
    isChosen(name, column) ? name : give(name || `column_${column + 1}`),
  );
  const isNomad = NOMAD_COLUMNS.every((name) => names.some((own) => own.toLowerCase() === name));
  const repeated = names.filter(
    (name, column) => table.names[column] && name !== table.names[column],
  );
  const notes =
    repeated.length > 0
      ? [
          `some columns share a name. The first is used, and the others become ${repeated.slice(0, 5).join(', ')}.`,
        ]
      : [];
  return {
    ...table,
    names,
    notes: [...(text?.notes ?? []), ...table.notes, ...notes],
    format: isNomad ? 'nomad' : table.format,
    isUtc:
      table.isUtc ?? (isNomad || names.some((name) => UTC_SOURCES.includes(plainName(name).key))),
    from1904: text?.sheet?.from1904,
    unmatched: choices.filter(({ name }) => columnNamed([...opened.names, ...names], name) < 0),
  };
}
