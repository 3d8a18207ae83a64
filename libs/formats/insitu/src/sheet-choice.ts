// Which of a workbook's sheets is read.
import { BadFileError } from '@nearblue/core/errors';
import { columnNamed, type ColumnChoice } from './chosen-columns';
import { openRaw } from './detect';
import { layoutOf } from './layout';
import type { Text } from './lines';
import { irradianceBandOf } from './names';
import { plainNumber } from './numbers';
import { firstRows } from './raw';
import { sheetsOf } from './workbook';

/** 3 for a sheet of reflectance, 2 for other measurements, 1 for only positions, and 0 for notes. */
async function meritOf(path: string, text: Text, choices?: readonly ColumnChoice[]) {
  try {
    const table = await openRaw(path, text, choices);
    const rows = await firstRows(table);
    const { measurements, position } = layoutOf(table, rows, { columns: choices });
    const hasNumbers = (column: number) =>
      rows.some(({ cells }) => plainNumber(cells[column] ?? ''));
    const measured = measurements.filter(({ column }) => hasNumbers(column));
    if (measured.some(({ name }) => name.startsWith('Rrs'))) return 3;
    if (
      measured.length > 0 ||
      table.names.some((name, at) => irradianceBandOf(name) && hasNumbers(at))
    )
      return 2;
    return position.lat.degrees >= 0 && rows.length > 0 ? 1 : 0;
  } catch (error) {
    if (!(error instanceof BadFileError)) throw error;
    // Its fault is what the user needs to hear, if no other sheet has reflectance.
    return /reflectance must|no reflectance in|repeats/.test(error.message) ? 2.5 : 0;
  }
}

/** The sheet that is asked for, or else the first that holds the most of what a station has. */
export async function chooseSheet(
  path: string,
  asked?: string,
  choices?: readonly ColumnChoice[],
): Promise<Text> {
  const sheets = await sheetsOf(path);
  const names = sheets.map(({ name }) => name);
  const listed = (some: readonly string[]) =>
    some
      .slice(0, 12)
      .map((name) => `"${name}"`)
      .join(', ');
  if (asked !== undefined) {
    const text = await sheets[columnNamed(names, asked)]?.read();
    if (text) return text;
    throw new BadFileError(
      `it has no sheet of cells named "${asked}". Its sheets are ${listed(names)}. Correct --sheet.`,
    );
  }
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  let best: { name: string; text: Text; merit: number } | undefined;
  const filled: string[] = [];
  for (const sheet of visible) {
    const text = await sheet.read();
    if (!text?.head.some((line) => line.trim())) continue;
    filled.push(sheet.name);
    const merit = visible.length > 1 ? await meritOf(path, text, choices) : 0;
    if (!best || merit > best.merit) best = { name: sheet.name, text, merit };
  }
  if (!best) throw new BadFileError('it is empty. Give a table of stations or spectra.');
  const others = filled.filter((name) => name !== best.name);
  const note = `the sheet "${best.name}" is read, and not ${listed(others)}. --sheet chooses another.`;
  return others.length > 0 ? { ...best.text, notes: [note] } : best.text;
}
