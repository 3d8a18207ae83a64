import { lengthOfFrame, overLimit, type Selecting, type InputFile } from '../index';
import { isExtendedCsv } from './extended-csv';
import { AS_GROUND_SERIES, isGroundTable, readPlain } from './plain';
import { MAX_GROUND_ROWS, MAX_GROUND_VALUES, type GroundFile } from './series';
import { isVariable } from './variables';
import { readWoudc } from './woudc';

export interface GroundReader {
  files: GroundFile[];
  /** Reads a file into `files` if it is a ground series, and says whether it was. */
  claim: (source: InputFile) => Promise<boolean>;
}

/** Reads ground series within one limit for them all. With `outright`, every table is taken for one. */
export function groundReader(
  selecting: Selecting,
  outright = false,
  maxRows = MAX_GROUND_ROWS,
): GroundReader {
  const files: GroundFile[] = [];
  let [room, values] = [maxRows, 0];
  async function read(source: InputFile): Promise<GroundFile | undefined> {
    const { file, text } = source;
    if (text && isExtendedCsv(text)) return readWoudc(file, text, selecting, room);
    if (!outright && !isGroundTable(await source.table())) return undefined;
    return readPlain(await source.table(AS_GROUND_SERIES), selecting, room);
  }
  return {
    files,
    async claim(source) {
      const found = await read(source);
      if (!found) return false;
      const rows = lengthOfFrame(found.frame);
      room -= rows;
      values += rows * found.frame.filter(({ name }) => isVariable(name)).length;
      if (values > MAX_GROUND_VALUES)
        throw overLimit(MAX_GROUND_VALUES, 'measurements, with any files before it');
      files.push(found);
      return true;
    },
  };
}
