// The library's functions.
import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import { TABLE_FLAGS } from '@nearblue/product';
import 'proper-lockfile';
import { unload } from 'signal-exit';
import { call, publicError, requireOptions, resultOf } from './call';
import { InputError } from './errors';
import { HANDLED, perform, type HandledName } from './handlers';
import { readConfig } from './options/settings-file';
import { overSettings, parseFlags, shapeOf } from './options/settle';
import { storeOf } from './options/values';
import { GLOBAL } from './schemas';
import { IN_MEMORY } from './schemas/stations';
import type { CallOptions, Method, Retrieve, Store, StoreOptions, WithStore } from './types';

// proper-lockfile listens for signals as it loads, and would end a program whose own listener is a
// `once`. Without that, a lock that is held at a signal lapses in 10 s, as it does after a crash.
unload();

async function invoke(name: HandledName, given: CallOptions = {}, closing?: AbortSignal) {
  requireOptions(given);
  if (name !== 'retrieve' || !('spectra' in given))
    return resultOf(await call(shapeOf(name), given, (options) => perform(name, options), closing));
  const { spectra, ...rest } = given;
  return call(
    { ...IN_MEMORY, ...GLOBAL.shape },
    rest,
    async (options) => (await import('./tables/in-memory')).retrieveSpectra(spectra, options),
    closing,
  );
}

const functionOf = (name: HandledName) => ((given?: CallOptions) => invoke(name, given)) as never;

export const retrieve: Retrieve<WithStore> = functionOf('retrieve');
/** Statistics and plots against measured values. */
export const validate: Method<'validate', WithStore> = functionOf('validate');
/** Rewrites a table of stations with the standard columns. */
export const convert: Method<'convert', WithStore> = functionOf('convert');
/** How UV at the surface changes with the sun, ozone, aerosol and cloud. */
export const sensitivity: Method<'sensitivity', WithStore> = functionOf('sensitivity');

/** The bits of a result's `flags`, by name. */
export const FLAGS: Readonly<Record<string, number>> = Object.freeze({ ...TABLE_FLAGS });

/** Its paths are made whole, so that a later change of the working folder does not move it. */
function sharedBy(location: string | undefined, options: StoreOptions) {
  requireOptions(options);
  const { onMessage, ...rest } = options;
  const flags = parseFlags(GLOBAL.shape, { store: location, ...rest });
  const config = flags.config && resolve(flags.config);
  const store = storeOf(overSettings(flags, config ? readConfig(config) : {}));
  return { ...flags, store, config, onMessage };
}

function storeAt(location: string | undefined, options: StoreOptions): Store {
  const shared = sharedBy(location, options);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const open = new Set<Promise<unknown>>();

  async function method(name: HandledName, given: unknown = {}) {
    requireOptions(given);
    if (closing.signal.aborted)
      throw new InputError(`The store ${shared.store} is closed. Open it again.`);
    const own = Object.entries(given).filter(([, value]) => value !== undefined);
    if (own.some(([key]) => key === 'store'))
      throw new InputError('A method takes no option store. Give that to openStore.');
    const calling = invoke(name, { ...shared, ...Object.fromEntries(own) }, closing.signal);
    open.add(calling);
    return calling.finally(() => open.delete(calling));
  }

  const store: Record<string, unknown> = {
    location: shared.store,
    async close() {
      closing.abort(new Error('The store was closed.'));
      await Promise.allSettled(open);
    },
  };
  for (const name of HANDLED) {
    const [first, second] = name.split(' ');
    const own = (given: unknown) => method(name, given);
    store[first] = second ? { ...(store[first] as object), [second]: own } : own;
  }
  return store as unknown as Store;
}

/**
 * A store in a folder or at `s3://bucket/folder`: by default NEARBLUE_STORE, else ./nearblue-store.
 * It is created by the first call that writes to it.
 */
export function openStore(location?: string, options: StoreOptions = {}): Promise<Store> {
  try {
    return Promise.resolve(storeAt(location, options));
  } catch (error) {
    return Promise.reject(publicError(error));
  }
}
