// What the command line needs: each operation's schema, and the way to call it.
import type { Settled } from './caller';
import { readConfig } from './options/settings-file';
import { overSettings, parseFlags, shapeOf } from './options/settle';
import type { OperationName } from './schemas';

export { assetPath, VERSION } from '@nearblue/core/assets';
export { InputError, messageOf } from '@nearblue/core/errors';
export { dashed } from '@nearblue/core/text';
export { once, type Caller, type Progress } from './caller';
export { perform } from './handlers';
export { GLOBAL, SECTIONS, type OperationName } from './schemas';
export { flagOf, helpOf, type Flag, type Operation } from './schemas/flag';

/** A command's flags over the settings file, which it looks for in the working folder. */
export function withSettings(name: OperationName, given: object): Settled {
  const flags = parseFlags(shapeOf(name), given);
  const settings = readConfig(flags.config);
  // The demo is the same everywhere, whatever region or products the file names.
  const { store, threads } = settings;
  return overSettings(flags, name === 'demo' ? { store, threads } : settings);
}
