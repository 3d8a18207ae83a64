// How an operation talks to whoever called it. It prints nothing and listens for no signal itself.
import type { TrainingProgress } from '@nearblue/jobs';
import type { LogEntry } from '@nearblue/worker';
import { CancelledError } from './errors';
import type { Flags, FlagsOf, OperationName } from './schemas';

export interface Progress {
  /** The workflow's id, which `runs.show` and `runs.cancel` take. */
  run?: string;
  /** What is being done, in words. A run's first report is `started`. */
  stage: string;
  /** How much of the stage is done. `total` is 0 where that is not counted. */
  done: number;
  total: number;
  /** The same in words, with what is known of the steps below. */
  detail?: string;
  training?: TrainingProgress;
}

export interface Caller {
  /** A note or a warning. */
  say: (message: string) => void;
  /** For what both the worker in this process and the closing summary have to say. */
  sayOnce: (message: string) => void;
  /** A part of the answer that comes before long work. */
  show: (lines: readonly string[]) => void;
  progress: (progress: Progress) => void;
  /** Whether each step is wanted, and not only each stage. */
  live: boolean;
  /** Calls `stop` when the caller wants to cancel. The result stops listening. */
  onCancel: (stop: () => void) => () => void;
  /** Set where cancelling cannot end the process, and so is also looked for between steps. */
  signal?: AbortSignal;
  /** Takes Temporal's logs, in place of stderr. */
  log?: (entry: LogEntry) => void;
}

/** The flags over the settings file. `typed` has the flags alone. */
export type Settled = Flags & { typed?: Flags };

/** What an operation is given. */
export type Options = Settled & Caller;
export type OptionsOf<Name extends OperationName> = Options & FlagsOf<Name>;

/** Does work that writes one output. Cancelling aborts its signal, so that it can leave nothing half written. */
export function cancellable<T>(
  { onCancel }: Caller,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const cancelled = new AbortController();
  const stopListening = onCancel(() =>
    cancelled.abort(new CancelledError('Cancelled. Nothing was written.')),
  );
  return work(cancelled.signal).finally(stopListening);
}

/** Passes each message on only the first time. */
export function once(say: Caller['say']): Caller['sayOnce'] {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) say(message);
    said.add(message);
  };
}
