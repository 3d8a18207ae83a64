// Why a record's last run failed. It outlives Temporal's memory, and goes when the record is next published.
import { getCached, putRecord, type Store } from '@nearblue/store';
import type { Cause } from '../status/causes';

interface Failure {
  record: string;
  message: string;
  run: string;
}

export const failureKey = (record: string) => `status/records/${record}.json`;

export const noteRecordFailure = (store: Store, failure: Failure) =>
  putRecord(store, failureKey(failure.record), failure);

export async function failureOf(store: Store, record: string): Promise<Cause[]> {
  const failure = await getCached<Failure>(store, failureKey(record));
  return failure
    ? [{ kind: 'failed run', detail: `${failure.run}: ${failure.message}`, needsSource: true }]
    : [];
}
