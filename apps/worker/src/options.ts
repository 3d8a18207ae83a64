import type { Telemetry } from './runtime';

/** Workflows run on `io`. */
export const QUEUES = ['io', 'cpu', 'gpu'] as const;
type Queue = (typeof QUEUES)[number];

export const DEFAULT_GRACE_SECONDS = 30;

/** Between the paths that a server's payloads hold and those of this machine. */
export interface PathMapping {
  toServer<T>(value: T): T;
  fromServer<T>(value: T): T;
}

export interface WorkerOptions extends Telemetry {
  queues: readonly Queue[];
  requireGpu?: boolean;
  /** How long the running activities may take to finish, once the workers are told to stop. */
  graceSeconds?: number;
  /** It then moves workflows on, but takes none of their activities. */
  workflowsOnly?: boolean;
}

export interface Workers {
  /** Settles when the workers have stopped, and rejects if one of them failed. */
  running: Promise<unknown>;
  isPolling(): boolean;
  stop(): Promise<void>;
}
