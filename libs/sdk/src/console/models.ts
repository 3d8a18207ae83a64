// The registry. It needs only the store, but for the rerun that may follow a move.
import { InputError } from '@nearblue/core/errors';
import type { ModelSlot, MoveConfirmed } from '@nearblue/jobs/api';
import { filesAt, slotFolder } from '@nearblue/models';
import { findModel } from '../models/choice';
import type { Backend } from './backend';
import { detailsOf, registryOf } from './model-cards';
import {
  checkPromotion,
  confirmPromotion,
  confirmRollback,
  previewPromotion,
  previewRollback,
} from './model-moves';
import { trialsOf } from './model-trials';

export function modelService(backend: Backend) {
  const { store } = backend;
  const trials = trialsOf(backend);
  const entryOf = (id: string) => findModel(store, id, undefined);
  return {
    list: () => registryOf(store),
    card: async (id: string) => detailsOf(store, await entryOf(id)),
    check: (id: string) => checkPromotion(backend, trials, id),
    async validation({ id, against }: { id: string; against?: string }) {
      const entries = await Promise.all([id, ...(against ? [against] : [])].map(entryOf));
      if (new Set(entries.map(({ card }) => slotFolder(card))).size > 1)
        throw new InputError('Only models of the same name and sensor can be compared.');
      return trials.validation(await Promise.all(entries.map(filesAt)));
    },
    planPromotion: (id: string) => previewPromotion(backend, trials, id),
    promote: (confirmed: MoveConfirmed) => confirmPromotion(backend, trials, confirmed),
    planRollback: (slot: ModelSlot) => previewRollback(backend, slot),
    rollback: (confirmed: MoveConfirmed) => confirmRollback(backend, confirmed),
  };
}
