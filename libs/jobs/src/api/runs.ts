import type { Scope } from './forms';
import type { MapPlace } from './maps';

export interface RunSummary {
  id: string;
  title: string;
  /** Temporal's word for it, in lower case. */
  state: string;
  dryRun: boolean;
  startedAt: string;
  endedAt?: string;
  /** A list of jobs has one for each period instead. */
  scope?: Scope;
  /** The name of the record that it makes. */
  record?: string;
  /** Its page in Temporal's web UI. */
  link?: string;
  /** Of an open run whose worker answers. */
  now?: { stage: string; done: number; total: number };
  /** An estimate: for the whole run once a period has ended, and before that for the stage. */
  left?: { seconds: number; of: 'run' | 'stage' };
}

export interface StageView {
  stage: string;
  /** It counts the finished part of what is under way, so need not be whole. */
  done: number;
  total: number;
  seconds: number;
  open: boolean;
  leftSeconds?: number;
}

/** An open workflow. */
export interface Work {
  id: string;
  stages: StageView[];
  training?: { network: string; epoch: number; epochs: number; validationLoss: number };
  retrying: { activity: string; attempt: number; error: string }[];
  /** What its children are doing. */
  parts: { name: string; stage: string; done: number; total: number }[];
}

export interface Granules {
  used: number;
  failed: number;
  /** The first of them. */
  failures: { file: string; reason: string }[];
}

export interface PeriodView {
  sensor: string;
  period: string;
  products: string[];
  state: 'running' | 'completed' | 'failed' | 'cancelled';
  seconds: number;
  /** Nothing had to be made. */
  reused: boolean;
  scope: Scope;
  /** Its last product. A period that is under way completes with none while it has no files. */
  map?: MapPlace;
  error?: string;
  granules?: Granules;
  work?: Work;
}

export interface RunReport extends RunSummary {
  error?: string;
  cancelling: boolean;
  /** The run that this workflow is a part of. */
  partOf?: string;
  /** Of a run that builds periods. `listed` has the latest of those that have begun, and `failed` counts among them. */
  periods?: { total: number; ended: number; failed: number; listed: PeriodView[] };
  /** Of any other open run. */
  work?: Work;
  granulesPerMinute?: number;
  /** Some reports on granules are still to be read. */
  incomplete: boolean;
}
