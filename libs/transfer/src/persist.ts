import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError } from '@nearblue/core/errors';
import type { RateLimiter } from './rate-limit';
import { TransientError } from './transient';

const LONGEST_BACKOFF_MS = 60_000;
/** A host that has never answered is more likely a typing error or an offline machine than an outage. */
const ATTEMPTS_ON_A_STRANGER = 3;

/** Who is waiting for a transfer. */
export interface Caller {
  signal?: AbortSignal;
  say: (message: string) => void;
}

export interface RetryOptions extends Caller {
  host: string;
  /** What is asked for, as a message names it. */
  what: string;
  /** Failures in a row, with no progress between them, after which it is given up. */
  attempts: number;
  rateLimiter?: RateLimiter;
}

const reached = new Set<string>();

/** Repeats an exchange through transient failures, waiting longer each time. */
export async function persist<T>(retry: RetryOptions, exchange: () => Promise<T>): Promise<T> {
  const { host, what, attempts, rateLimiter, signal } = retry;
  for (let failures = 1; ; failures++) {
    try {
      const result = await (rateLimiter ? rateLimiter(exchange, signal) : exchange());
      reached.add(host);
      return result;
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof TransientError)) throw error;
      const { retryAfterMs = 0, unreachable, progressed } = error.hints;
      const stranger = unreachable && !reached.has(host);
      if (progressed) failures = 0;
      if (failures >= (stranger ? Math.min(attempts, ATTEMPTS_ON_A_STRANGER) : attempts)) {
        const advice = unreachable
          ? 'Check the network, HTTPS_PROXY and the address, then run the same command'
          : 'Run the same command later';
        throw new OutageError(
          `${host} did not deliver ${what} in ${failures === 1 ? '1 try' : `${failures} tries`} (${error.message}). ${advice}; finished work is kept.`,
          { cause: error },
        );
      }
      const backoffMs =
        Math.min(LONGEST_BACKOFF_MS, 1000 * 2 ** (failures - 1)) * (1 + Math.random() / 4);
      const waitMs = Math.max(backoffMs, retryAfterMs);
      retry.say(
        `${what} from ${host}: ${error.message}; trying again in ${Math.ceil(waitMs / 1000)} s`,
      );
      // A rate limiter holds everyone back for Retry-After, and refuses a wait that is too long.
      await sleep(rateLimiter ? backoffMs : waitMs, undefined, { signal });
    }
  }
}
