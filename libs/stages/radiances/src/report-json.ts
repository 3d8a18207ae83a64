import type { Coverage } from '@nearblue/jobs';
import type { ModelCard } from '@nearblue/models';
import type { ErrorCurve } from '@nearblue/validation/evaluation';
import type { StationFindings } from './stations';

/** What `report.json` holds. A figure that is not defined is null there. */
export interface RadianceReportJson {
  formatVersion: number;
  nearblueVersion: string;
  simulated: boolean;
  model: Pick<ModelCard, 'id' | 'outputs' | 'radiances'>;
  /** How many pixels were kept and left out, and which quantities some companion file gave. */
  pixels: Record<string, number>;
  fromCompanions: string[];
  coverage: Coverage;
  dailyCoverage: Coverage;
  days: (Coverage & { day: string })[];
  /** The days that the model was fitted to have no part in `errors`. */
  fittedDays: string[];
  errors: ErrorCurve[];
  insitu?: StationFindings;
}
