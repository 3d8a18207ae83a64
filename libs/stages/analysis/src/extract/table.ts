// `extract --points`: a table's rows, with the maps' values beside them.
import { InputError } from '@nearblue/core/errors';
import {
  lacking,
  lengthOfFrame,
  nameGiver,
  numbersIn,
  stack,
  takeRows,
  writeTable,
  type Batch,
  type Column,
  type Frame,
  type Table,
} from '@nearblue/insitu';
import { valuesAt, type Points } from './points';
import type { Selected } from './selection';
import { periodsIn } from './timeline';

/** Every row's place is held, so that each chunk is read once. */
export const MOST_ROWS = 2_000_000;
const ROWS_AT_ONCE = 20_000;

const tooMany = (what: string) =>
  new InputError(
    `${what} over the limit of ${MOST_ROWS.toLocaleString('en')} rows. Split the table.`,
  );

/** The user's own cells keep their spelling. */
const repeatedRows = (frame: Frame, rows: readonly number[]): Frame =>
  takeRows(frame, rows).map((column, i) => {
    const given = frame[i];
    const written = given.type === 'text' ? undefined : given.written;
    return column.type === 'text'
      ? column
      : { ...column, written: written && rows.map((row) => written[row]) };
  });

/** `open` gives the table afresh each time. One with no times is of sites, which get a row for each period. */
export async function extractPoints(
  open: () => Promise<Table>,
  selection: readonly Selected[],
  { out, keepDoubtful, notes }: { out: string; keepDoubtful: boolean; notes: string[] },
) {
  const [table, batches] = [await open(), [] as Frame[]];
  for await (const { standard } of table.records()) {
    batches.push(standard.filter(({ name }) => ['time', 'lat', 'lon', 'depth'].includes(name)));
    if (table.summary.rows > MOST_ROWS) throw tooMany(`${table.summary.file} is`);
  }
  const places = stack(batches);
  if (!numbersIn(places, 'lat').some(Number.isFinite))
    throw lacking(
      table,
      'no positions',
      'Add the columns lat and lon, or name them with --column.',
    );
  const isDated =
    table.summary.columnsUsed?.time !== undefined ||
    numbersIn(places, 'time').some(Number.isFinite);
  const periods = isDated ? undefined : periodsIn(selection.map((one) => one.stack));
  const repeats = periods?.length ?? 1;
  const length = lengthOfFrame(places) * repeats;
  if (length > MOST_ROWS) throw tooMany(`${lengthOfFrame(places)} sites in ${repeats} periods are`);
  const repeated = (name: string) => {
    const own = numbersIn(places, name);
    return Float64Array.from({ length }, (_, row) => own[Math.floor(row / repeats)]);
  };
  const timeMs = periods
    ? Float64Array.from({ length }, (_, row) => periods[row % repeats].timeMs)
    : repeated('time');
  const points: Points = {
    lat: repeated('lat'),
    lon: repeated('lon'),
    depthM: repeated('depth'),
    timeMs,
  };
  const { columns, ...counts } = await valuesAt(selection, points, keepDoubtful);
  const time: Column = { name: 'time', type: 'time', cells: timeMs };
  const give = nameGiver(table.names, '_est');
  const results = [...(periods ? [time] : []), ...columns].map((column) => ({
    ...column,
    name: give(column.name),
  }));

  async function* rows(): AsyncGenerator<Batch> {
    let start = 0;
    for await (const records of (await open()).records()) {
      const [given, count] = [records.given(), lengthOfFrame(records.standard) * repeats];
      for (let from = 0; from < count; from += periods ? ROWS_AT_ONCE : count) {
        const to = periods ? Math.min(count, from + ROWS_AT_ONCE) : count;
        const sites =
          periods && Array.from({ length: to - from }, (_, i) => Math.floor((from + i) / repeats));
        const own = (frame: Frame) => (sites ? repeatedRows(frame, sites) : frame);
        const part = <Own extends Column>(column: Own): Own => ({
          ...column,
          cells: column.cells.slice(start + from, start + to),
        });
        const standard = own(records.standard).filter(({ name }) => name !== 'time');
        yield { frame: [...own(given), ...results.map(part)], places: [...standard, part(time)] };
      }
      start += count;
    }
  }
  await writeTable(out, rows(), { header: table.header, notes });
  return {
    summary: table.summary,
    rows: length,
    series: periods !== undefined,
    columns: results.map(({ name }) => name),
    ...counts,
  };
}
