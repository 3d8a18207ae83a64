// Reads what a request says, and refuses it in words.
import { InputError } from '@nearblue/errors';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { z } from 'zod';

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`${path.map(String).join('.') || 'The request'}: ${message}.`);
}

export async function bodyOf<T>({ req }: Context, schema: z.ZodType<T>): Promise<T> {
  const body: unknown = await req.json().catch((error: unknown) => {
    throw error instanceof SyntaxError ? new InputError('The body is not JSON.') : error;
  });
  return checked(schema, body);
}

export const queryOf = <T>({ req }: Context, schema: z.ZodType<T>): T =>
  checked(schema, req.query());

export const notFound = (message: string) => new HTTPException(404, { message });
