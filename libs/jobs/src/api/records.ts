import type { MapData } from './maps';

export interface RecordSummary {
  name: string;
  sensors: string[];
  reference: string;
  /** From its first period to its last. */
  period: string;
  grid: string;
  source: string;
  simulated: boolean;
  state: 'current' | 'stale';
  causes: string[];
  notes: string[];
  products: string[];
}

export interface RecordList {
  records: RecordSummary[];
}

export type RecordView = 'values' | 'climatology' | 'anomaly' | 'trend';

/** Whether a variable's climatology, anomalies and trend are stored for the record as it now is. */
export type TrendState =
  | { state: 'missing' }
  | { state: 'running'; done: number; total: number }
  | { state: 'failed'; error: string }
  | { state: 'stored'; warnings: string[] };

/** One map of a record. Until its trend is stored, `view` is `values`, whatever was asked for. */
export interface RecordMap extends MapData {
  view: RecordView;
  /** The variable that is chosen, and all that could be. */
  variable: string;
  choices: string[];
  /** The periods, or the parts of the year, that the view has. A trend has none. */
  steps: string[];
  step?: string;
  trend: TrendState;
}

/** A cell's values, or a region's means, with null for none. Anomalies and trends are in `changeUnits`. */
export interface RecordSeries {
  variable: string;
  units: string;
  changeUnits: string;
  simulated: boolean;
  /** How many cells the place has. */
  cells: number;
  rows: {
    period: string;
    time: string;
    value: number | null;
    anomaly: number | null;
    /** The trend's line through the anomalies. */
    fitted: number | null;
    /** How many of its cells have a flag. */
    doubtful: number;
    sensors: string[];
  }[];
  /** For a decade, with the half-width of its 95% interval. */
  trend?: { trend: number; unc: number; p: number; years: number };
  warnings: string[];
}
