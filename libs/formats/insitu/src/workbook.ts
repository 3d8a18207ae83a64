// An .xlsx workbook's sheets as lines of text, so that each is read as its CSV would be.
import { readFile, stat } from 'node:fs/promises';
import { BadFileError, messageOf } from '@nearblue/core/errors';
import { DAY_MS } from '@nearblue/core/periods';
import { unzipSync } from 'fflate';
import { readXlsx } from 'hucre/xlsx';
import { MAX_HEAD_LINES, MAX_WORKBOOK_BYTES } from './limits';
import type { Text } from './lines';
import { formatInstant } from './times';

type Workbook = Awaited<ReturnType<typeof readXlsx>>;
type Worksheet = Workbook['sheets'][number];
type DateSystem = '1900' | '1904';

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Nothing, for a sheet that is only a chart. */
  read(): Promise<Text | undefined>;
}

const LINES_PER_BATCH = 4096;
/** A time of day is a date on the first day of either date system. */
const FIRST_REAL_DAY_MS = Date.UTC(1905, 0, 1);
const DAY_ZERO_MS = { '1900': Date.UTC(1899, 11, 31), '1904': Date.UTC(1904, 0, 1) };

const SAVE_AS = 'Save the sheet as CSV or .xlsx.';
const unreadable = (error: unknown) =>
  new BadFileError(
    `it starts like a workbook, but cannot be read (${messageOf(error).slice(0, 150)}). ${SAVE_AS}`,
  );
const tooLarge = () =>
  new BadFileError(
    `it unpacks to more than ${MAX_WORKBOOK_BYTES / 2 ** 20} MiB, which is the limit for a workbook. Save the sheet as CSV.`,
  );

/** The library unpacks no part beyond the size that the archive states for it. */
function requireWorkbook(bytes: Uint8Array): void {
  const sizes = new Map<string, number>();
  try {
    unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, originalSize) });
  } catch (error) {
    throw unreadable(error);
  }
  if (sizes.has('content.xml') || sizes.has('xl/workbook.bin'))
    throw new BadFileError(`it is an .ods or .xlsb workbook, which is not read. ${SAVE_AS}`);
  if (!sizes.has('xl/workbook.xml'))
    throw new BadFileError('it is a zip archive, not a table. Unpack it first.');
  if ([...sizes.values()].reduce((a, b) => a + b, 0) > MAX_WORKBOOK_BYTES) throw tooLarge();
}

function dateText(date: Date, system: DateSystem, isTimed: boolean): string {
  const ms = 1000 * Math.round(date.getTime() / 1000);
  if (!(Math.abs(ms) < 2e14)) return '#VALUE!';
  const text = formatInstant(ms);
  if (ms >= FIRST_REAL_DAY_MS) return isTimed ? text.slice(0, -1) : text.slice(0, 10);
  const hours = Math.floor((24 * (ms - DAY_ZERO_MS[system])) / DAY_MS);
  return `${String(hours).padStart(2, '0')}${text.slice(13, 19)}`;
}

function cellsOf({ rows, cells, merges = [] }: Worksheet, system: DateSystem) {
  // A formula that was never calculated must not pass for a missing value.
  for (const [key, { formula, formulaResult }] of cells ?? []) {
    const [row, column] = key.split(',').map(Number);
    if (formula && formulaResult === null && rows[row]) rows[row][column] ??= `=${formula}`;
  }
  // A merged cell holds for each of its rows. Across columns, only a heading does.
  for (const { startRow, startCol, endRow, endCol } of merges) {
    const value = rows[startRow]?.[startCol] ?? null;
    for (const row of rows.slice(startRow, endRow + 1))
      row.fill(value, startCol, (typeof value === 'string' ? endCol : startCol) + 1);
  }
  const timed = new Set<number>();
  for (const row of rows)
    row.forEach((value, column) => {
      if (value instanceof Date && value.getTime() % DAY_MS !== 0) timed.add(column);
    });
  return rows.map((row) =>
    row.map((value, column) =>
      value instanceof Date ? dateText(value, system, timed.has(column)) : String(value ?? ''),
    ),
  );
}

const quoted = (cell: string) =>
  /["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""').replace(/\r\n?/g, '\n')}"` : cell;

function textOf(sheet: Worksheet, system: DateSystem = '1900'): Text {
  const rows = cellsOf(sheet, system);
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
  // A sheet of one column holds text that was never split into cells.
  const all = rows.map((row) =>
    width > 1 ? row.slice(0, width).map(quoted).join('\t') : (row[0] ?? ''),
  );
  return {
    head: all.slice(0, MAX_HEAD_LINES),
    *lines() {
      for (let at = 0; at < all.length; at += LINES_PER_BATCH)
        yield all.slice(at, at + LINES_PER_BATCH);
    },
    guessed: () => false,
    sheet: { isGrid: width > 1, from1904: system === '1904' },
  };
}

export async function sheetsOf(path: string): Promise<Sheet[]> {
  if ((await stat(path)).size > MAX_WORKBOOK_BYTES) throw tooLarge();
  const bytes = await readFile(path);
  requireWorkbook(bytes);
  const sheets: Sheet[] = [];
  async function read(index: number): Promise<Text | undefined> {
    try {
      const {
        sheets: [sheet],
        dateSystem,
      } = await readXlsx(bytes, { sheets: [index] });
      return textOf(sheet, dateSystem);
    } catch (error) {
      if (messageOf(error).includes('missing worksheet file')) return undefined;
      throw unreadable(error);
    }
  }
  await readXlsx(bytes, {
    sheets: ({ name, index, hidden, veryHidden }) => {
      sheets.push({
        name,
        isHidden: Boolean(hidden) || Boolean(veryHidden),
        read: () => read(index),
      });
      return false;
    },
  }).catch((error: unknown) => {
    throw unreadable(error);
  });
  return sheets;
}
