// From what a caller gave to what an operation is given.
import { choose, InputError } from '@nearblue/core/errors';
import * as z from 'zod';
import type { Settled } from '../caller';
import { GLOBAL, OPERATIONS, type Flags, type OperationName } from '../schemas';
import type { Shape } from '../schemas/flag';

/** Checks names and types. Values are checked by the operation, in the words of the command line. */
export function parseFlags(shape: Shape, given: object): Flags {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const unknown = entries.find(([key]) => !Object.hasOwn(shape, key))?.[0];
  if (unknown !== undefined) {
    const meant = choose('option', unknown, Object.keys(shape));
    throw new InputError(`Unknown option "${unknown}". Did you mean ${meant}?`);
  }
  const { data, error } = z.object(shape).safeParse(Object.fromEntries(entries));
  if (!error) return data;
  const [{ path, message }] = error.issues;
  const isGiven = entries.some(([key]) => key === path[0]);
  throw new InputError(
    `The option ${String(path[0])} ${isGiven ? 'has the wrong type' : 'is missing'}: ${message}.`,
  );
}

export const shapeOf = (name: OperationName): Shape => ({
  ...OPERATIONS[name].schema.shape,
  ...GLOBAL.shape,
});

/** Flags come before the environment, and that before the settings file. */
export const overSettings = (flags: Flags, settings: Flags): Settled => ({
  ...settings,
  ...flags,
  store: flags.store ?? (process.env.NEARBLUE_STORE || settings.store),
  typed: flags,
});
