import { codeOf } from '@nearblue/core/errors';
import { asDenial, localFolderOf } from '@nearblue/store';
import type { Watching } from '@nearblue/training';
import { ApplicationFailure, Context } from '@temporalio/activity';

const HEARTBEAT_MS = 1000;
const NOT_WORTH_RETRYING = [
  'InputError',
  'BadFileError',
  'StalePlanError',
  'OutageError',
  'DivergedError',
  'DeviceError',
];

/** Together, these ride out an outage of a minute and a half. */
const OUTAGE_WAITS_S = [2, 8, 25, 55];

function asFailure(error: unknown, store: string, attempt: number): unknown {
  if (!(error instanceof Error)) return error;
  if (error.name === 'StoreOutageError') {
    const nextRetryDelay = 1000 * OUTAGE_WAITS_S[Math.min(attempt, OUTAGE_WAITS_S.length) - 1];
    return ApplicationFailure.create({ message: error.message, type: error.name, nextRetryDelay });
  }
  if (codeOf(error) === 'ENOSPC') {
    return ApplicationFailure.retryable(
      `The disk that holds ${localFolderOf(store)} is full. Free some space and run again; finished work is kept.`,
      'DiskFull',
    );
  }
  return NOT_WORTH_RETRYING.includes(error.name)
    ? ApplicationFailure.nonRetryable(error.message, error.name)
    : error;
}

/** Adds what every activity needs: heartbeats, and no retries where they cannot help. */
export function activity<Input, Result>(
  work: (store: string, input: Input, watching: Watching) => Promise<Result>,
) {
  return async (store: string, input: Input): Promise<Result> => {
    const context = Context.current();
    const startMs = Date.now();
    let details: unknown = context.info.heartbeatDetails;
    const beating = setInterval(() => context.heartbeat(details), HEARTBEAT_MS);
    const watching = {
      signal: context.cancellationSignal,
      report: (progress: unknown) => (details = progress),
    };
    try {
      // Work in a thread cannot be interrupted. It only writes keyed objects, so it may run on.
      const result = await Promise.race([work(store, input, watching), context.cancelled]);
      context.log.info('activity finished', { ms: Date.now() - startMs });
      return result;
    } catch (error) {
      throw asFailure(asDenial(error, localFolderOf(store)), store, context.info.attempt);
    } finally {
      clearInterval(beating);
    }
  };
}
