import type { Flags, Scope } from './forms';

export type CellState = 'current' | 'stale' | 'running' | 'failed' | 'missing';

/** One sensor in one period. */
export interface Cell {
  state: CellState;
  cause: string;
  simulated: boolean;
  /** Why a run failed whose products have since been made on another grid. */
  elsewhere?: string;
}

/** The periods of one kind. A period that a row has no cell for is missing. */
export interface Board {
  kind: string;
  title: string;
  periods: string[];
  rows: { sensor: string; title: string; cells: Partial<Record<string, Cell>> }[];
}

export interface StoreDamage {
  /** When `verify` last finished. */
  verifiedAt?: string;
  /** The first file of each thing that was found damaged, and is so still. */
  damaged: { path: string; problem: string }[];
}

export interface Overview extends StoreDamage {
  /** The fullest comes first. */
  boards: Board[];
  /** Why running periods are not shown. */
  withoutRuns?: string;
  /** The oldest comparison with a source that is too slow to ask each time. */
  comparedAt?: string;
  /** When the products were read, where a slow store is being read again. */
  readAt?: string;
}

/** A period's workflow that is open, or that failed to make products that have not been made since. */
export interface Attempt extends Scope {
  sensor: string;
  period: string;
  products: string[];
  state: 'running' | 'failed';
  error?: string;
  /** Of one that failed: its grid, or its box. */
  grid?: string;
  /** Of one that failed: those of a run that asks for the same. */
  flags?: Flags;
  /** The run that it is a part of. */
  run: string;
  startedAt: string;
}

export interface CellDetails extends Cell {
  attempts: Attempt[];
  products: {
    product: string;
    sensor: string;
    grid: string;
    period: string;
    state: 'current' | 'stale';
    causes: string[];
    notes: string[];
    simulated?: boolean;
    source?: string;
    publishedAt?: string;
  }[];
}

export interface Queue {
  name: string;
  workers: string[];
  /** Temporal's own estimates. Old servers give none. */
  backlog?: number;
  oldestSeconds?: number;
}
