// Politeness towards a host. Its state is one record in the store, changed by compare-and-swap, so
// the limits hold across every worker and every run on that store.
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { OutageError } from '@nearblue/core/errors';
import { HOUR_MS } from '@nearblue/core/periods';
import { keyOf, updateRecord, type Store } from '@nearblue/store';
import { TransientError } from './transient';

/** A lease is renewed while in use, so a killed worker's connection is given up within this time. */
const LEASE_MS = 20_000;
const POLL_MS = 300;

export interface Limits {
  connections: number;
  requestsPerSecond: number;
}

interface State {
  /** When each open connection's lease ends. */
  leases: Record<string, number>;
  /** No request starts before this. */
  nextAt: number;
}

/** Runs one exchange with a host when its turn comes. */
export type RateLimiter = <T>(exchange: () => Promise<T>, signal?: AbortSignal) => Promise<T>;

/** Within a process the waiting form a line, and only the first reads the store. */
const lines = new Map<string, Promise<unknown>>();
const alarms = new EventEmitter();

export function rateLimiterFor(store: Store, host: string, limits: Limits): RateLimiter {
  const key = `gates/${keyOf({ host })}.json`;
  const place = store.locate(key);
  /** `change` sees only the other leases that are alive. */
  const update = (id: string, change: (state: State, now: number) => State | undefined) =>
    updateRecord<State>(store, key, ({ leases, nextAt } = { leases: {}, nextAt: 0 }) => {
      const now = Date.now();
      const others = Object.entries(leases).filter(
        ([holder, until]) => holder !== id && until > now,
      );
      return change({ leases: Object.fromEntries(others), nextAt }, now);
    });

  async function enter(id: string, signal?: AbortSignal): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      let waitMs = 0;
      await update(id, ({ leases, nextAt }, now) => {
        waitMs = Math.max(
          nextAt - now,
          Object.keys(leases).length < limits.connections ? 0 : POLL_MS,
        );
        if (waitMs > 0) return undefined;
        return {
          leases: { ...leases, [id]: now + LEASE_MS },
          nextAt: now + 1000 / limits.requestsPerSecond,
        };
      });
      if (waitMs === 0) return;
      if (waitMs > HOUR_MS) {
        throw new OutageError(
          `${host} has asked for no requests until ${new Date(Date.now() + waitMs).toISOString()}. Run the same command after that; finished work is kept.`,
        );
      }
      const timer = setTimeout(() => alarms.emit(place), Math.min(waitMs, 1000));
      await once(alarms, place);
      clearTimeout(timer);
    }
  }

  return async (exchange, signal) => {
    const id = randomUUID();
    const turn = (lines.get(place) ?? Promise.resolve()).then(() => enter(id, signal));
    lines.set(
      place,
      turn.catch(() => undefined),
    );
    await turn;
    let [renewed, pauseMs] = [Promise.resolve(), 0];
    const renew = () =>
      update(id, ({ leases, nextAt }, now) => ({
        leases: { ...leases, [id]: now + LEASE_MS },
        nextAt,
      }));
    const renewing = setInterval(() => {
      renewed = renewed.then(renew).catch(() => undefined);
    }, LEASE_MS / 4);
    try {
      return await exchange();
    } catch (error) {
      if (error instanceof TransientError) pauseMs = error.hints.retryAfterMs ?? 0;
      throw error;
    } finally {
      clearInterval(renewing);
      await renewed;
      await update(id, ({ leases, nextAt }, now) => ({
        leases,
        nextAt: Math.max(nextAt, now + pauseMs),
      }));
      alarms.emit(place);
    }
  };
}
