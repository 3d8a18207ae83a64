// Reads what a request says, and refuses it in words.
import { InputError } from '@nearblue/sdk/console';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as z from 'zod';

const MOST_BODY_KIB = 64;
const MOST_CHARACTERS = 1000;

export const TEXT = z
  .string()
  .max(MOST_CHARACTERS, `give at most ${MOST_CHARACTERS} characters`)
  .regex(/^\P{Cc}*$/u, 'give one line of text');

export const FLAGS = z.record(z.string(), TEXT);

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`${path.map(String).join('.') || 'The request'}: ${message}.`);
}

/** Hono's own limit fails on a chunked body, unless Node's `Request` is replaced for the whole process. */
async function textOf({ req }: Context): Promise<string> {
  const requireWithin = (bytes: number) => {
    if (bytes > 1024 * MOST_BODY_KIB)
      throw new HTTPException(413, { message: `A body may have at most ${MOST_BODY_KIB} KiB.` });
  };
  requireWithin(Number(req.header('content-length') ?? 0));
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of req.raw.body?.values({ preventCancel: true }) ?? []) {
    chunks.push(chunk as Uint8Array);
    requireWithin((bytes += (chunk as Uint8Array).length));
  }
  return Buffer.concat(chunks).toString();
}

/** The only way in which a route reads a body. */
export async function bodyOf<T>(c: Context, schema: z.ZodType<T>): Promise<T> {
  const text = await textOf(c);
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw new InputError('The body is not JSON.');
  }
  return checked(schema, body);
}

export const queryOf = <T>({ req }: Context, schema: z.ZodType<T>): T =>
  checked(schema, req.query());
