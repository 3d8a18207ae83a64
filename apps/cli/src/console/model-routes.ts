// The registry. It needs only the store, but for the rerun that may follow a move.
import { ALL_MODEL_NAMES } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import { filesAt, NO_MODEL, slotFolder } from '@nearblue/models';
import { INSTRUMENT_IDS } from '@nearblue/sensors';
import { Hono } from 'hono';
import * as z from 'zod';
import { findModel } from '../model-choice';
import type { Backend } from './backend';
import { bodyOf, queryOf } from './input';
import { detailsOf, registryOf } from './model-cards';
import {
  confirmPromotion,
  confirmRollback,
  gateFor,
  previewPromotion,
  previewRollback,
} from './model-moves';
import { trialsOf } from './model-trials';
import { rerunRoutes } from './rerun-routes';

const ID = z.string().regex(/^[0-9a-f]{4,16}$/i, "give 4 to 16 characters of a model's id");
const WHOLE_ID = z.string().regex(/^[0-9a-f]{16}$/, "give a model's whole id");
const ID_OR_NONE = z.union([WHOLE_ID, z.literal(NO_MODEL)]);
const SLOT = z.strictObject({ name: z.enum(ALL_MODEL_NAMES), sensor: z.enum(INSTRUMENT_IDS) });
const ROLLBACK = SLOT.extend({ from: ID_OR_NONE, to: ID_OR_NONE, rerun: z.string().optional() });
const PROMOTION = ROLLBACK.extend({ to: WHOLE_ID, force: z.boolean().optional() });
const NAMED = z.object({ id: ID });

export function modelRoutes(backend: Backend) {
  const { store } = backend;
  const trials = trialsOf(backend);
  const entryOf = (id: string) => findModel(store, [id], undefined);
  return new Hono()
    .get('/models', async (c) => c.json(await registryOf(store)))
    .get('/models/card', async (c) =>
      c.json(await detailsOf(store, await entryOf(queryOf(c, NAMED).id))),
    )
    .get('/models/gate', async (c) => c.json(await gateFor(backend, trials, queryOf(c, NAMED).id)))
    .get('/models/validation', async (c) => {
      const { id, against } = queryOf(c, NAMED.extend({ against: ID.optional() }));
      const entries = await Promise.all([id, ...(against ? [against] : [])].map(entryOf));
      if (new Set(entries.map(({ card }) => slotFolder(card))).size > 1)
        throw new InputError('Only models of the same name and sensor can be compared.');
      return c.json(await trials.validation(await Promise.all(entries.map(filesAt))));
    })
    .post('/models/promote/plan', async (c) =>
      c.json(await previewPromotion(backend, trials, (await bodyOf(c, NAMED)).id)),
    )
    .post('/models/promote', async (c) =>
      c.json(await confirmPromotion(backend, trials, await bodyOf(c, PROMOTION))),
    )
    .post('/models/rollback/plan', async (c) =>
      c.json(await previewRollback(backend, await bodyOf(c, SLOT))),
    )
    .post('/models/rollback', async (c) =>
      c.json(await confirmRollback(backend, await bodyOf(c, ROLLBACK))),
    )
    .route('/', rerunRoutes(backend));
}
