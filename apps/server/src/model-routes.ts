import {
  ALL_MODEL_NAMES,
  INSTRUMENT_IDS,
  modelService,
  NO_MODEL,
  type Backend,
} from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf, queryOf } from './input';

const ID = z.string().regex(/^[0-9a-f]{4,16}$/i, "give 4 to 16 characters of a model's id");
const WHOLE_ID = z.string().regex(/^[0-9a-f]{16}$/, "give a model's whole id");
const ID_OR_NONE = z.union([WHOLE_ID, z.literal(NO_MODEL)]);
const SLOT = z.strictObject({ name: z.enum(ALL_MODEL_NAMES), sensor: z.enum(INSTRUMENT_IDS) });
const ROLLBACK = SLOT.extend({ from: ID_OR_NONE, to: ID_OR_NONE, rerun: z.string().optional() });
const PROMOTION = ROLLBACK.extend({ to: WHOLE_ID, force: z.boolean().optional() });
const NAMED = z.object({ id: ID });
const COMPARED = NAMED.extend({ against: ID.optional() });

export function modelRoutes(backend: Backend) {
  const models = modelService(backend);
  return new Hono()
    .get('/models', async (c) => c.json(await models.list()))
    .get('/models/card', async (c) => c.json(await models.card(queryOf(c, NAMED).id)))
    .get('/models/gate', async (c) => c.json(await models.check(queryOf(c, NAMED).id)))
    .get('/models/validation', async (c) => c.json(await models.validation(queryOf(c, COMPARED))))
    .post('/models/promote/plan', async (c) =>
      c.json(await models.planPromotion((await bodyOf(c, NAMED)).id)),
    )
    .post('/models/promote', async (c) => c.json(await models.promote(await bodyOf(c, PROMOTION))))
    .post('/models/rollback/plan', async (c) =>
      c.json(await models.planRollback(await bodyOf(c, SLOT))),
    )
    .post('/models/rollback', async (c) =>
      c.json(await models.rollback(await bodyOf(c, ROLLBACK))),
    );
}
