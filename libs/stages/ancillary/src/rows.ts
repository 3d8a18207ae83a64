// The atmosphere over a table's rows: their own columns, then a folder's files, then what the user assumes.
import { localDay } from '@nearblue/science/optics';
import {
  columnNamesOf,
  emptyValues,
  FLAGS,
  isInRange,
  PASSES,
  type AncillaryField,
  type AncillaryInput,
  type Assumed,
  type ColumnFinder,
  type Places,
} from '@nearblue/product';
import { assume } from './blend';
import type { AncillaryFolder } from './folder';
import { cellHolding } from './sample';

export interface Rows {
  length: number;
  /** `time` is an instant, and `day` the local date of a row that has no time of day. */
  column: ColumnFinder;
  words?: (name: string) => readonly string[] | undefined;
}

export const columnFor = ({ column }: Rows, input: AncillaryInput) =>
  column(...columnNamesOf(input));

export function placesOf({ length, column, words }: Rows): Places {
  const [latDeg, lonDeg, timeMs, dates, sunZenithDeg] = ['lat', 'lon', 'time', 'day', 'sza'].map(
    (name) => column(name) ?? emptyValues(length),
  );
  const day = Float64Array.from(timeMs, (ms, i) =>
    Number.isNaN(ms) ? dates[i] : localDay(ms, lonDeg[i] || 0),
  );
  return { length, latDeg, lonDeg, day, timeMs, sunZenithDeg, profile: words?.('atmosphere') };
}

async function fillFrom(
  folder: AncillaryFolder,
  field: AncillaryField,
  input: AncillaryInput,
  { latDeg, lonDeg, day }: Places,
) {
  const rows = [...field.flags.keys()]
    .filter(
      (i) =>
        field.flags[i] === FLAGS.missing_input && Number.isFinite(latDeg[i] + lonDeg[i] + day[i]),
    )
    .sort((a, b) => day[a] - day[b]);
  let grid: { day: number; field: AncillaryField } | undefined;
  for (const i of rows) {
    if (grid?.day !== day[i]) grid = { day: day[i], field: await folder.on(day[i], input) };
    const cell = cellHolding(latDeg[i], lonDeg[i]);
    for (const part of [...PASSES, 'flags'] as const) field[part][i] = grid.field[part][cell];
  }
}

/** A cell that holds something impossible is not filled: that would hide the mistake. */
export async function ancillaryOverRows(
  rows: Rows,
  places: Places,
  input: AncillaryInput,
  { folder, assumed = {} }: { folder?: AncillaryFolder; assumed?: Assumed },
): Promise<AncillaryField> {
  const own = columnFor(rows, input) ?? emptyValues(rows.length);
  const flags = Uint16Array.from(own, (value) =>
    Number.isNaN(value) ? FLAGS.missing_input : isInRange(input, value) ? 0 : FLAGS.non_physical,
  );
  const morning = Float32Array.from(own, (value, i) => (flags[i] ? NaN : value));
  const field = { morning, afternoon: morning.slice(), flags };
  if (folder) await fillFrom(folder, field, input, places);
  return assume(field, assumed[input]);
}
