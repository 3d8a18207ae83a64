// While `gc` removes things, no run may conclude from their presence that its work is done.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { getCached, updateRecord } from './records';
import type { Store } from './store';

const KEY = 'gates/cleaning.json';
const LEASE_MS = 30_000;
const RENEW_MS = 5000;

interface Lease {
  holder: string;
  untilMs: number;
}

const isHeld = (lease: Lease | undefined) => (lease?.untilMs ?? 0) > Date.now();

export async function afterCleaning(store: Store): Promise<void> {
  while (isHeld(await getCached<Lease>(store, KEY))) await sleep(500);
}

/** Holds planning back meanwhile. The work calls `check` before each removal, which throws if the hold is lost. */
export async function whileCleaning<T>(
  store: Store,
  work: (check: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  let renewedMs: number | undefined;
  const hold = (untilMs: number) =>
    updateRecord<Lease>(store, KEY, (lease) => {
      if (lease?.holder === holder || !isHeld(lease)) return { holder, untilMs };
      throw new Error(
        'A gc or a rollback is at work on this store. Run this again when it has ended.',
      );
    });
  const check = async () => {
    const [now, age] = [Date.now(), Date.now() - (renewedMs ?? Date.now())];
    if (age > LEASE_MS - RENEW_MS)
      throw new Error('gc lost its hold on the store, and has stopped. Run it again.');
    if (renewedMs !== undefined && age < RENEW_MS) return;
    await hold(now + LEASE_MS);
    renewedMs = now;
  };
  await check();
  let renewing = Promise.resolve();
  const timer = setInterval(() => {
    renewing = check().catch(() => undefined);
  }, RENEW_MS);
  try {
    return await work(check);
  } finally {
    clearInterval(timer);
    await renewing;
    await hold(0).catch(() => undefined);
  }
}
