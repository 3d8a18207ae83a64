import { lengthOfFrame, type Selecting, type Source } from '@nearblue/insitu';
import { isExtendedCsv } from './extended-csv';
import { isGroundTable, readPlain } from './plain';
import { MAX_GROUND_ROWS, type GroundFile } from './series';
import { readWoudc } from './woudc';

export interface GroundReader {
  files: GroundFile[];
  /** Reads a file into `files` if it is a ground series, and says whether it was. */
  claim: (source: Source) => Promise<boolean>;
}

/** Reads ground series within one limit for them all. With `outright`, every table is taken for one. */
export function groundReader(
  selecting: Selecting,
  outright = false,
  maxRows = MAX_GROUND_ROWS,
): GroundReader {
  const files: GroundFile[] = [];
  let room = maxRows;
  async function read(source: Source): Promise<GroundFile | undefined> {
    const { file, text } = source;
    if (text && isExtendedCsv(text)) return readWoudc(file, text, selecting, room);
    const table = await source.table();
    return outright || isGroundTable(table) ? readPlain(table, selecting, room) : undefined;
  }
  return {
    files,
    async claim(source) {
      const found = await read(source);
      if (!found) return false;
      room -= lengthOfFrame(found.frame);
      files.push(found);
      return true;
    },
  };
}
