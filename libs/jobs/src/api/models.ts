/** The flags of the same names, of `nearblue rerun`. */
export interface RerunFilter {
  sensor?: string;
  period?: string;
  products?: string;
}

export interface RerunAsked extends RerunFilter {
  /** `false` is `--no-refresh`. */
  refresh?: boolean;
}

export interface StaleProduct {
  /** The record that it is a product of, if any. */
  record?: string;
  product: string;
  sensor: string;
  grid: string;
  period: string;
  causes: string[];
  simulated?: boolean;
}

/** What a rerun would do. Its lists are cut short, and its counts are whole. */
export interface RerunPreview {
  /** Of its jobs. A confirmation gives it back. */
  key: string;
  products: (StaleProduct & { from: string })[];
  /** The stale products that cannot be made again. */
  left: (StaleProduct & { reason: string })[];
  counts: { products: number; left: number; batches: number; files: number; bytes: number };
  warning?: string;
}

/** One model of each name is in use for each sensor. */
export interface ModelSlot {
  name: string;
  sensor: string;
}

export interface ModelSummary extends ModelSlot {
  id: string;
  /** A `candidate` is the store's own, and has never been in use. A `spare` ships, but is not the default. */
  state: 'in use' | 'candidate' | 'replaced' | 'spare';
  origin: 'shipped' | 'store';
  preset: string;
  trainedAt: string;
  /** What its last training was fitted to, and whether all of that was simulated. */
  fittedTo: string;
  simulated: boolean;
}

interface ModelMove {
  action: 'promote' | 'rollback';
  from: string;
  to: string;
  at: string;
  forced?: boolean;
}

export interface Registry {
  /** `promoted` is the promotion in force, which can be rolled back even if its files are lost. */
  slots: (ModelSlot & { promoted?: string; models: ModelSummary[] })[];
  /** Of models that cannot be read. */
  warnings: string[];
}

/** One for each of a model's results, or null where there is nothing to compare. */
export type Figures = (number | null)[];

export interface ScoredSet {
  name: string;
  simulated: boolean;
  /** False where the model was fitted to some of it, or calibrated on it. */
  heldOut: boolean;
  n: number;
  /** By measure. */
  figures: Record<string, Figures | undefined>;
}

export interface Losses {
  network: string;
  training: number[];
  validation: number[];
  keptEpoch: number;
  stoppedEarly: boolean;
}

export interface ModelDetails extends ModelSummary {
  /** The id of the model in use in its slot, if there is one. */
  inUse?: string;
  promoted: boolean;
  results: string[];
  /** The lines of `models show`. */
  facts: Record<string, string[]>;
  scores: ScoredSet[];
  curves: Losses[];
  history: ModelMove[];
}

/** One result's estimates against what is known. The points are a sample, and the figures are of all. */
export interface Scatter {
  label: string;
  units: string;
  /** Whether the axes, `rmse`, `bias` and `r2` are of the decimal logarithm. */
  logarithmic: boolean;
  points: [known: number, estimated: number][];
  n: number;
  figures: Record<'mardPercent' | 'rmse' | 'bias' | 'r2', number | null>;
}

export interface Validation {
  /** None holds anything that one of the models was fitted to. */
  sets: {
    name: string;
    simulated: boolean;
    /** What the estimates are compared with. */
    known: string;
    models: { id: string; scatters: Scatter[] }[];
  }[];
  notes: string[];
}

export interface GateReport {
  /** The id of the model in use, or `none`. */
  current: string;
  candidate: string;
  passed: boolean;
  refusal?: string;
  measure: string;
  results: string[];
  trials: {
    name: string;
    simulated: boolean;
    n: number;
    current: Figures;
    candidate: Figures;
    failure?: string;
  }[];
  notes: string[];
}

/** A promotion or a rollback, before it is made. Either id may be `none`. */
export interface MovePreview extends ModelSlot {
  from: string;
  to: string;
  gate?: GateReport;
  plan: RerunPreview;
}

export interface MoveConfirmed extends Pick<MovePreview, 'name' | 'sensor' | 'from' | 'to'> {
  force?: boolean;
  /** The key of the plan to start. Without it, nothing is rerun. */
  rerun?: string;
}

export interface Moved {
  move: ModelMove;
  run?: string;
  /** Why the rerun did not start, although the move was made. */
  rerunError?: string;
}
