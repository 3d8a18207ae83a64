// The store as it would be after a promotion or a rollback, so that their effects can be planned first.
import { FORMAT_VERSION, type Store } from '@nearblue/store';
import { NO_MODEL, promotionsKey, type Slot } from './registry';

/** Whatever reads it finds the model `id` in use. Nothing is written. */
export function supposing(store: Store, slot: Slot, id: string): Store {
  const promoted = id === NO_MODEL ? [] : [id];
  const record = JSON.stringify({ formatVersion: FORMAT_VERSION, promoted, history: [] });
  return {
    ...store,
    get: (key) =>
      key === promotionsKey(slot) ? Promise.resolve(Buffer.from(record)) : store.get(key),
  };
}
