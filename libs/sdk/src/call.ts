// Calls an operation for a program: its options are checked, and its outcome returned or thrown.
import { messageOf } from '@nearblue/core/errors';
import { once, type Caller, type Options } from './caller';
import { CancelledError, InputError, NearblueError, RunError } from './errors';
import { readConfig } from './options/settings-file';
import { overSettings, parseFlags } from './options/settle';
import type { Outcome } from './outcome';
import type { Shape } from './schemas/flag';
import type { CallOptions } from './types';

export function requireOptions(given: unknown): asserts given is CallOptions {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new InputError('Give the options as one object, with the flags in camel case.');
  const { signal, onProgress, onMessage } = given as Record<string, unknown>;
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw new InputError("The option signal has the wrong type: give an AbortController's signal.");
  for (const [name, callback] of Object.entries({ onProgress, onMessage }))
    if (callback !== undefined && typeof callback !== 'function')
      throw new InputError(`The option ${name} has the wrong type: give a function.`);
}

/** An error that has crossed a thread keeps only its name. */
export function publicError(error: unknown): NearblueError {
  if (error instanceof NearblueError) return error;
  const badInput = error instanceof Error && /^(Input|BadFile)Error$/.test(error.name);
  return new (badInput ? InputError : RunError)(messageOf(error), { cause: error });
}

function callerOf({ onProgress, onMessage }: CallOptions, cancelling: AbortController): Caller {
  const { signal } = cancelling;
  /** A callback runs in the midst of the work, which must end in good order if that throws. */
  const guarded =
    <T>(callback?: (value: T) => void) =>
    (value: T) => {
      try {
        callback?.(value);
      } catch (cause) {
        cancelling.abort(new CancelledError(`A callback threw: ${messageOf(cause)}`, { cause }));
      }
    };
  const say = guarded(onMessage);
  return {
    ...{ say, sayOnce: once(say), signal },
    show: (lines) => lines.forEach(say),
    progress: guarded(onProgress),
    live: onProgress !== undefined,
    onCancel(stop) {
      if (signal.aborted) stop();
      else signal.addEventListener('abort', stop);
      return () => signal.removeEventListener('abort', stop);
    },
    log: process.env.NEARBLUE_LOG ? undefined : () => undefined,
  };
}

/** `closing` cancels it too. Only a settings file that is named is read, since a program may run in any folder. */
export async function call<Result>(
  shape: Shape,
  given: CallOptions,
  work: (options: Options) => Promise<Result>,
  closing?: AbortSignal,
): Promise<Result> {
  requireOptions(given);
  const { signal, onProgress, onMessage, ...rest } = given;
  const cancelling = new AbortController();
  const signals = [signal, closing].filter((one) => one !== undefined);
  const cancel = () => {
    const cause: unknown = signals.find(({ aborted }) => aborted)?.reason;
    const message = 'Cancelled. Finished work is kept, and the same call carries on from here.';
    cancelling.abort(new CancelledError(message, { cause }));
  };
  for (const one of signals) one.addEventListener('abort', cancel);
  if (signals.some(({ aborted }) => aborted)) cancel();
  try {
    const flags = parseFlags(shape, rest);
    const settings = flags.config === undefined ? {} : readConfig(flags.config);
    cancelling.signal.throwIfAborted();
    const caller = callerOf({ onProgress, onMessage }, cancelling);
    return await work({ ...overSettings(flags, settings), ...caller });
  } catch (error) {
    throw publicError(cancelling.signal.aborted ? cancelling.signal.reason : error);
  } finally {
    for (const one of signals) one.removeEventListener('abort', cancel);
  }
}

/** Just what `--json` prints. Where the command would go on to an error, it is thrown with that. */
export function resultOf(outcome: Outcome): unknown {
  const result: unknown = JSON.parse(JSON.stringify(outcome.result));
  const { messages = [], badInput } = outcome.failure ?? {};
  if (messages.length === 0) return result;
  throw Object.assign(new (badInput ? InputError : RunError)(messages.join('\n')), { result });
}
