// `--method`, `--iops` and the products' own settings: their flags, and the checks of their values.
import { RETRIEVED } from '@nearblue/catalogue';
import { choose, InputError } from '@nearblue/errors';
import type { Settings } from '@nearblue/jobs';
import type { NumberSetting } from '@nearblue/product';
import { dashed } from '@nearblue/text';
import type { Command } from 'commander';
import { say } from './terminal';

export const SETTINGS = RETRIEVED.flatMap(({ settings = [] }) => settings);
const METHODS = RETRIEVED.flatMap(({ methods }) => methods);

export type Choosing = Pick<Settings, 'methods' | 'iops' | 'chosen'>;

export function withChoices(command: Command, input: 'maps' | 'tables'): Command {
  const methods = RETRIEVED.filter((product) => product.methods.length > 0).map(
    ({ name, methods: [first, ...others] }) =>
      `for ${name} ${first} (default), ${others.join(', ')}`,
  );
  const withIops = RETRIEVED.filter(({ hasIops }) => hasIops).map(({ name }) => name);
  command
    .option('--method <a,b>', methods.join('; '))
    .option('--iops', `add a_<band> and bbp_<band> to ${withIops.join(' and ')}`);
  for (const setting of SETTINGS) {
    const flag = `--${dashed(setting.name)}`;
    if (setting.kind === 'number') {
      const standard = setting.standard === undefined ? '' : ` (default: ${setting.standard})`;
      command.option(`${flag} <${setting.units}>`, setting.help + standard);
    } else if (input === 'tables')
      command.option(setting.kind === 'table' ? `${flag} <file>` : flag, setting.help);
  }
  return command;
}

/** What a flag or the settings file gave for a setting. */
export const givenFor = (options: object, name: string) =>
  (options as Partial<Record<string, string | boolean>>)[name];

function numberFor({ name, units, least, most }: NumberSetting, text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replace(',', '.'));
  if (value >= least && value <= most) return value;
  throw new InputError(
    `--${dashed(name)} ${text}: give a number from ${least} to ${most} ${units}.`,
  );
}

/** All but the settings that only tables take. */
export function choicesOf(options: { iops?: boolean }, methods: readonly string[]): Choosing {
  const numbers = SETTINGS.flatMap((setting) => {
    const text = givenFor(options, setting.name);
    return setting.kind === 'number' && typeof text === 'string'
      ? [[setting.name, numberFor(setting, text)] as const]
      : [];
  });
  return {
    methods: [...new Set(methods.map((method) => choose('method', method, METHODS)))],
    iops: options.iops ?? false,
    ...(numbers.length > 0 && { chosen: Object.fromEntries(numbers) }),
  };
}

/** A settings file serves many commands, so a choice that has no effect is no error. */
export function warnOfUnused(
  products: readonly string[],
  { methods, chosen = {} }: Choosing,
): void {
  for (const { name, methods: own, settings = [] } of RETRIEVED) {
    const named = own.filter((method) => methods.includes(method));
    const flags = [
      ...named.map((method) => `--method ${method}`),
      ...settings.flatMap((setting) => (setting.name in chosen ? `--${dashed(setting.name)}` : [])),
    ];
    if (!products.includes(name) && flags.length > 0)
      say(`warning: only ${name} takes ${flags.join(' and ')}, and it is not among --products`);
    else if (named.length > 1) say(`warning: ${name} takes one --method, and uses ${named[0]}`);
  }
}
