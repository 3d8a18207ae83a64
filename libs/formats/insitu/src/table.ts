import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { BadFileError, InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import type { Caller } from '@nearblue/transfer';
import type { Arrays } from './arrays';
import { columnsUsed, type ColumnsUsed } from './columns-used';
import { openRaw, textOf } from './detect';
import { numbersIn, spectraIn, textsIn, type Frame } from './frame';
import { givenColumn, givenName, otherColumns } from './given';
import { isStandard, layoutOf, type Hints } from './layout';
import type { Text } from './lines';
import { firstRows, type Format, type RawTable } from './raw';
import { zoneFault } from './row-time';
import { displayName, plainFile } from './source';
import { BAD_ROW, ROW_FLAGS, standardiser } from './standard';
import { surveyTable } from './survey';
import type { DateOrder } from './times';
import { requirePlausible } from './units';

export interface ReadOptions extends Caller, Hints {
  dateOrder?: DateOrder;
  sheet?: string;
  /** Whether there are other files, for which a `--column` that this one lacks may be meant. */
  amongOthers?: boolean;
  /** Whether times that could be read in several ways are an error, and not only a warning. */
  needsTime?: boolean;
  /** Whether a sun below the horizon is night, and not a mistake. */
  takesNight?: boolean;
  /** Which columns will be read as numbers that may be written in thousands. Elsewhere, "101,102" may be a list. */
  isAmount?: (name: string) => boolean;
}

/** Some consecutive rows of a table. */
export interface Records {
  standard: Frame;
  /** The file's own columns. */
  given(): Frame;
  /** Those of them that `standard` does not replace. */
  others(): Frame;
}

/** What a file was. The counts grow as its records are read. */
export interface TableSummary {
  file: string;
  format: Format;
  rows: number;
  /** The rows, less NOMAD's repeats. */
  stations: number;
  badRows: number;
  columnsUsed?: ColumnsUsed;
  notes: string[];
}

export interface Table {
  summary: TableSummary;
  names: readonly string[];
  header: RawTable['header'];
  /** The standard columns of a few hundred rows from all through the file. */
  sample: Frame;
  /** Call it once. */
  records(): AsyncIterable<Records>;
}

const BAD_ROWS_TO_NAME = 5;

function count(summary: TableSummary, standard: Frame): void {
  const [lines, notes] = [numbersIn(standard, 'source_line'), textsIn(standard, 'row_note')];
  numbersIn(standard, 'row_flags').forEach((flags, row) => {
    summary.rows++;
    if (!(flags & ROW_FLAGS.repeat)) summary.stations++;
    if (flags & BAD_ROW && summary.badRows++ < BAD_ROWS_TO_NAME)
      summary.notes.push(`line ${lines[row]}: ${notes[row].slice(0, 200)}.`);
  });
}

async function openTable(
  file: string,
  path: string | Arrays,
  text: Text | undefined,
  reading: ReadOptions,
): Promise<Table> {
  const { dateOrder, needsTime, takesNight, isAmount, signal } = reading;
  const raw = await openRaw(path, text, reading.columns);
  const absent = raw.unmatched.map(({ name }) => `no column "${name}"`);
  if (absent.length > 0 && !reading.amongOthers && !isStandard(raw.names))
    throw lacking(raw, absent[0], 'Correct --column.');
  const table = {
    ...raw,
    async *rows() {
      for await (const rows of raw.rows()) {
        signal?.throwIfAborted();
        yield rows;
      }
    },
  };
  const layout = layoutOf(table, await firstRows(table), reading);
  const surveyed = await surveyTable(table, layout, dateOrder, isAmount);
  const noZone = zoneFault(table, layout, surveyed);
  const survey = { ...surveyed, lacksZone: noZone !== undefined };
  const doubts = [survey.ambiguity, noZone].filter((doubt) => doubt !== undefined);
  if (doubts.length > 0 && needsTime) throw new BadFileError(doubts[0]);
  const newPass = () => standardiser(basename(file), table, layout, survey, takesNight ? 180 : 90);
  const sample = newPass()(survey.sample);
  for (const quantity of ['Rrs', 'sat_Rrs']) requirePlausible(spectraIn(sample, quantity));
  const others = otherColumns(table, layout, sample);
  const notes = [
    ...table.notes,
    ...layout.notes,
    ...doubts,
    ...absent.map((what) => `it has ${what}, so that --column does not apply to it.`),
  ];
  if (text?.guessed())
    notes.push(
      'it is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.',
    );
  const used = columnsUsed(layout);
  const isDated = doubts.length > 0 || numbersIn(sample, 'time').some(Number.isFinite);
  const summary = {
    file,
    format: table.format,
    rows: 0,
    stations: 0,
    badRows: 0,
    columnsUsed: isDated ? used : { ...used, time: undefined },
    notes,
  };
  async function* records(): AsyncGenerator<Records> {
    const standardise = newPass();
    for await (const rows of table.rows()) {
      const standard = standardise(rows);
      const own = (column: number) => givenColumn(table, layout, survey, rows, column);
      count(summary, standard);
      yield {
        standard,
        given: () =>
          table.names.map((_, column) => ({
            ...own(column),
            name: givenName(table, layout, column),
          })),
        others: () => others.map(([column, name]) => ({ ...own(column), name })),
      };
    }
    if (summary.badRows > BAD_ROWS_TO_NAME)
      notes.push(
        `${countOf(summary.badRows - BAD_ROWS_TO_NAME, 'more bad row')} flagged in the same way.`,
      );
  }
  return { summary, names: table.names, header: table.header, sample, records };
}

/** A file that may or may not be a table. A pipe or a URL is read only once, so it is looked at through this. */
export interface InputFile {
  file: string;
  text?: Text;
  /** It is opened once, unless it is to be read in another way. */
  table(otherwise?: Partial<ReadOptions>): Promise<Table>;
}

/** Opens a file or a URL. A `BadFileError`, from here or from `use`, is given the file's name. */
export async function withSource<T>(
  location: string,
  reading: ReadOptions,
  use: (source: InputFile) => Promise<T>,
): Promise<T> {
  const file = displayName(location);
  const scratch = await mkdtemp(join(tmpdir(), 'nearblue-table-'));
  try {
    const path = await plainFile(location, scratch, reading);
    const text = await textOf(path, async () =>
      (await import('./sheet-choice')).chooseSheet(path, reading.sheet, reading.columns),
    );
    let opened: Promise<Table> | undefined;
    return await use({
      file,
      text,
      table: (otherwise) =>
        otherwise
          ? openTable(file, path, text, { ...reading, ...otherwise })
          : (opened ??= openTable(file, path, text, reading)),
    });
  } catch (error) {
    throw error instanceof BadFileError ? new InputError(`${file}: ${error.message}`) : error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Opens a file or a URL as a table, in any of the formats. */
export const withTable = <T>(
  location: string,
  reading: ReadOptions,
  use: (table: Table) => Promise<T>,
) => withSource(location, reading, async (source) => use(await source.table()));

/** The same for columns of one length that are in memory. Messages call them `name`. */
export async function withArrays<T>(
  name: string,
  arrays: Arrays,
  reading: ReadOptions,
  use: (table: Table) => Promise<T>,
): Promise<T> {
  try {
    return await use(await openTable(name, arrays, undefined, reading));
  } catch (error) {
    throw error instanceof BadFileError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** The error for a table that lacks what a command needs. */
export function lacking(
  { names }: Pick<Table, 'names'>,
  what: string,
  advice: string,
): BadFileError {
  const listed =
    names
      .slice(0, 12)
      .map((name) => name.slice(0, 40))
      .join(', ') + (names.length > 12 ? ` and ${names.length - 12} more` : '');
  return new BadFileError(`${what}. Its columns are ${listed}. ${advice}`);
}
