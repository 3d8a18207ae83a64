import { BadFileError } from '@nearblue/core/errors';
import { lengthOfFrame, stack, takeRows, type Frame } from './frame';
import { MAX_STATION_CELLS, MAX_STATIONS, overLimit } from './limits';
import {
  withSource,
  type ReadOptions,
  type InputFile,
  type Table,
  type TableSummary,
} from './table';
import { rowsWhere, type Condition } from './where';

export interface Selecting extends ReadOptions {
  where?: readonly Condition[];
}

/** A file's stations: the standard columns, then its others. */
export interface Stations {
  summary: TableSummary;
  frame: Frame;
}

/** The chosen rows of a table, a batch at a time. */
export async function* stationsIn(
  table: Table,
  where: readonly Condition[] = [],
): AsyncGenerator<Frame> {
  let any = false;
  for await (const records of table.records()) {
    const all = [...records.standard, ...records.others()];
    const frame = where.length > 0 ? takeRows(all, rowsWhere(table, records, where)) : all;
    if (lengthOfFrame(frame) === 0) continue;
    any = true;
    yield frame;
  }
  if (!any)
    throw new BadFileError(
      `none of its ${table.summary.rows} rows meets --where. Check the value's spelling.`,
    );
}

/**
 * Reads files into memory, within one limit for them all. `check` may refuse a file once its rows are
 * known, and `claim` may first take one that holds something other than stations.
 */
export async function loadStations(
  locations: readonly string[],
  selecting: Selecting,
  check: (table: Table, frame: Frame) => void = () => undefined,
  claim?: (source: InputFile) => Promise<boolean>,
): Promise<Stations[]> {
  const loaded: Stations[] = [];
  const names = new Set<string>();
  let rows = 0;
  const distinct = new Set(locations);
  for (const location of distinct) {
    await withSource(location, { ...selecting, amongOthers: distinct.size > 1 }, async (source) => {
      if (await claim?.(source)) return;
      const table = await source.table();
      const frames: Frame[] = [];
      for await (const frame of stationsIn(table, selecting.where)) {
        for (const { name } of frame) names.add(name);
        const also = loaded.length > 0 ? ' with the files before it' : '';
        if ((rows += lengthOfFrame(frame)) > MAX_STATIONS)
          throw overLimit(MAX_STATIONS, `stations${also}`);
        if (rows * names.size > MAX_STATION_CELLS)
          throw overLimit(MAX_STATION_CELLS, `cells${also}`);
        frames.push(frame.map((column) => ({ ...column, written: undefined })));
      }
      const frame = stack(frames);
      check(table, frame);
      loaded.push({ summary: table.summary, frame });
    });
  }
  return loaded;
}
