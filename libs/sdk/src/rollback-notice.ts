// What the webhook and the user are told of a rollback, of a period's product or of a record's.
import { randomUUID } from 'node:crypto';
import { messageOf } from '@nearblue/core/errors';
import { postNotice } from '@nearblue/worker';
import type { Options } from './caller';
import { storeOf } from './options/values';

export const AFTER_ROLLBACK =
  'The next rerun or scheduled run brings it forward again, unless you also undo the cause, as "nearblue models rollback" does.';

export const announceRollback = (
  options: Options,
  about: { sensor?: string; period?: string; products: { product: string; path: string }[] },
) =>
  postNotice(
    { event: 'published', store: storeOf(options), ...about, rollback: true },
    randomUUID(),
  ).catch((error: unknown) =>
    options.say(`warning: the webhook was not told: ${messageOf(error)}`),
  );
