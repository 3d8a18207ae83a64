// Tells a file's format from its contents.
import { BadFileError } from '@nearblue/errors';
import { isArrow, openArrow } from './arrow-input';
import { openDelimited } from './delimited';
import { MAX_COLUMNS, overLimit } from './limits';
import { openText, utf16Of, type Text } from './lines';
import { isMoby, openMoby } from './moby';
import { nameGiver } from './names';
import type { RawTable } from './raw';
import { isSeabass, openSeabass } from './seabass';
import { firstBytes } from './source';
import { widened } from './turn';

/** By their first bytes, in hexadecimal. */
const NOT_TABLES: [RegExp, string][] = [
  [
    /^(504b0304|d0cf11e0)/,
    'a workbook or a zip archive. Save the sheet as CSV, or unpack the archive.',
  ],
  [/^(89484446|4344460[125])/, 'NetCDF or HDF5, not a table. Granules go in --source.'],
  [/^50415231/, 'Parquet, which is not read. Save it as Feather or CSV.'],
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
  if (!utf16Of(start) && controls > start.length / 20)
    throw new BadFileError('it is not text. Give a SeaBASS, MOBY, CSV or Arrow file.');
}

async function openTextual(text: Text): Promise<RawTable> {
  if (isSeabass(text)) return openSeabass(text);
  return isMoby(text) ? openMoby(text) : openDelimited(text);
}

/** A file's lines, unless it is Arrow. */
export async function textOf(path: string): Promise<Text | undefined> {
  const start = await firstBytes(path, 1024);
  if (isArrow(start)) return undefined;
  refuseOtherKinds(start);
  return openText(path, start);
}

/** A file as a table with a row for each spectrum, and a distinct name for each column. */
export async function openRaw(path: string, text: Text | undefined): Promise<RawTable> {
  const opened = await (text ? openTextual(text) : openArrow(path, await firstBytes(path, 1024)));
  if (opened.names.length > MAX_COLUMNS) throw overLimit(MAX_COLUMNS, 'columns');
  const table = await widened(opened);
  const give = nameGiver([]);
  const names = table.names.map((name, column) => give(name || `column_${column + 1}`));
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
    notes: [...table.notes, ...notes],
    format: isNomad ? 'nomad' : table.format,
  };
}
