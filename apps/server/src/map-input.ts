// What the routes of products' maps and of records' maps share.
import type { Context } from 'hono';
import * as z from 'zod';

export const NAME = z.string().regex(/^\w[\w.+-]{0,199}$/, 'give a name as /api/maps lists it');
const NUMBER = z.string().trim().min(1).pipe(z.coerce.number());
const INDEX = NUMBER.pipe(z.int().min(0).max(99));

export const TILE = {
  ...{ variable: NAME, level: INDEX, row: INDEX, column: INDEX },
  cells: z.enum(['good', 'flagged']).optional(),
  stamp: NAME.optional(),
};

export const POSITION = {
  lat: NUMBER.pipe(z.number().min(-90).max(90)),
  lon: NUMBER.pipe(z.number().min(-540).max(540)),
};

export const sendTile = (
  c: Context,
  { gzipped, lasting }: { gzipped: Uint8Array; lasting: boolean },
) =>
  c.body(new Uint8Array(gzipped), 200, {
    'content-type': 'application/octet-stream',
    'content-encoding': 'gzip',
    ...(lasting && { 'cache-control': 'private, max-age=31536000, immutable' }),
  });
