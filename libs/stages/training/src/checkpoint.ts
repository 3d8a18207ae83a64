// A run's record in the store. It is rewritten after every epoch, and at the end holds the result.
import type { ModelCard } from '@nearblue/models';
import { getCached, putRecord, type Store } from '@nearblue/store';
import type { Learnt } from './course';
import type { FitState } from './fit';

export interface Checkpoint extends Pick<
  NonNullable<ModelCard['run']>,
  'device' | 'seconds' | 'resumed'
> {
  /** One for each network that has been begun. */
  fits: FitState[];
  learnt?: Learnt;
}

const PREFIX = 'float32:';

export async function saveCheckpoint(
  store: Store,
  key: string,
  checkpoint: Checkpoint,
): Promise<void> {
  const text = JSON.stringify(checkpoint, (_, value: unknown) =>
    value instanceof Float32Array
      ? PREFIX + Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
      : value,
  );
  await putRecord(store, key, JSON.parse(text) as object);
}

/** Without a sound one, the training starts again. */
export async function loadCheckpoint(store: Store, key: string): Promise<Checkpoint | undefined> {
  const record = await getCached(store, key);
  return (
    record &&
    (JSON.parse(JSON.stringify(record), (_, value: unknown) =>
      typeof value === 'string' && value.startsWith(PREFIX)
        ? new Float32Array(new Uint8Array(Buffer.from(value.slice(PREFIX.length), 'base64')).buffer)
        : value,
    ) as Checkpoint)
  );
}
