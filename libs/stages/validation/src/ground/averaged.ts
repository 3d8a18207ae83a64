import type { Dated, WINDOWS_DAYS } from './means';
import type { Paired } from './pairs';

export type Averaging = 'single' | 'daily' | `${(typeof WINDOWS_DAYS)[number]}-day`;

/** A station's pairs of one variable, and their means. A dose starts at the day. */
export interface Averaged extends Paired {
  station: string;
  means: Map<Averaging, readonly Dated[]>;
}
