import type { DayRange } from '@nearblue/core/periods';
import type { AncillaryInput } from '@nearblue/product';

/** When a file's values hold. Days are local ones, as a sun-synchronous satellite sees them. */
export type Timing =
  | { kind: 'instants'; timesMs: number[] }
  | { kind: 'day' | 'month'; days: DayRange; pass?: 'morning' | 'afternoon' };

export interface AtmosphereHeader {
  /** Such as `OMTO3d` or `MERRA-2`. */
  product: string;
  inputs: AncillaryInput[];
  timing: Timing;
  /** From a weather model, and not from an instrument. */
  reanalysis: boolean;
  simulated: boolean;
}

/** Every field is brought to the global 1 degree grid: row 0 is in the north, and column 0 at 180 W. */
export const ANCILLARY_ROWS = 180;
export const ANCILLARY_COLUMNS = 360;
export const ANCILLARY_CELLS = ANCILLARY_ROWS * ANCILLARY_COLUMNS;
