// What every kind of ground file is brought to.
import { overLimit, type Frame, type TableSummary } from '../index';

/** Series are held in memory. This is nearly two years of minutes. */
export const MAX_GROUND_ROWS = 1_000_000;
export const MAX_GROUND_VALUES = 3_000_000;

export const tooManyRows = () => overLimit(MAX_GROUND_ROWS, 'rows, with any files before it');

export interface GroundSummary extends Pick<
  TableSummary,
  'file' | 'rows' | 'badRows' | 'columnsUsed' | 'notes'
> {
  format: TableSummary['format'] | 'woudc';
}

export interface GroundFile {
  summary: GroundSummary;
  simulated: boolean;
  /**
   * `station`, `time` (NaN where there is only a date), `day`, `lat` and `lon`; any of `VARIABLES`, in
   * their own units; and what the file says of the sun and the atmosphere.
   */
  frame: Frame;
}
