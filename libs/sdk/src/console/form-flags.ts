// Turns a form into what the command would receive, and into the command itself.
import { InputError } from '@nearblue/core/errors';
import type { Flags } from '@nearblue/jobs/api';
import type { Settled } from '../caller';
import { findConfig, PATHS, placeFrom } from '../options/settings-file';
import { storeOf } from '../options/values';
import { allowedFor, type FormCommand } from './form-fields';

/** In the form's order. Any flag that the form lacks is refused. */
function givenIn(command: FormCommand, flags: Flags) {
  const allowed = allowedFor(command);
  const other = Object.keys(flags).find((name) => !allowed.some((one) => one.name === name));
  if (other !== undefined)
    throw new InputError(
      `The console does not take --${other.slice(0, 80)}. Use the command line, or the settings file of "nearblue up".`,
    );
  return allowed.flatMap((option) => {
    const value = flags[option.name];
    if (value === undefined) return [];
    if (option.isSwitch && value !== 'true')
      throw new InputError(`--${option.name} is a switch. Give "true", or leave it out.`);
    return { option, value };
  });
}

/** The form over the settings, as flags are over the settings file. */
export function optionsFrom(command: FormCommand, flags: Flags, settings: Settled): Settled {
  const typed = givenIn(command, flags).map(
    ({ option, value }) => [option.key, option.isSwitch || value] as const,
  );
  return { ...settings, ...Object.fromEntries(typed) };
}

const quoted = (word: string) =>
  /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** It names the store, the settings file and each folder in full, so that it works from any folder. */
export function commandLine(
  command: FormCommand,
  flags: Flags,
  settings: Settled,
  args: readonly string[] = [],
): string {
  const config = findConfig(settings.config);
  const given = givenIn(command, flags).map(({ option, value }) => {
    const flag = `--${option.name}`;
    if (option.isSwitch) return [flag];
    return [flag, PATHS.includes(option.key) ? placeFrom('.', value) : value];
  });
  const lines = [
    ['nearblue', ...command.split(' '), ...args],
    ...given,
    ['--store', storeOf(settings)],
    ...(config ? [['--config', config]] : []),
  ];
  return lines.map((words) => words.map(quoted).join(' ')).join(' \\\n  ');
}
