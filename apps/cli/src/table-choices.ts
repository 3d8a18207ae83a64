// The products and choices of a command for tables, which may name further files.
import { BadFileError, InputError } from '@nearblue/core/errors';
import { findNumbers, loadStations } from '@nearblue/insitu';
import type { TableSetting } from '@nearblue/product';
import { choicesOf, givenFor, SETTINGS, warnOfUnused, type Choosing } from './choices';
import { listOf, type Options } from './options';
import { productsOf } from './subjects';
import { say } from './terminal';

async function readSetting(setting: TableSetting, path: string): Promise<object> {
  const [{ frame, summary }] = await loadStations([path], { say });
  try {
    return setting.read((...names) => findNumbers(frame, names));
  } catch (error) {
    throw error instanceof BadFileError
      ? new InputError(`${summary.file}: ${error.message}`)
      : error;
  }
}

export async function tableChoices(
  options: Options,
  standard: string,
): Promise<Choosing & { products: string[] }> {
  const products = productsOf(options.products ?? standard);
  const choices = choicesOf(options, listOf(options.method));
  const chosen = { ...choices.chosen };
  for (const setting of SETTINGS) {
    const given = givenFor(options, setting.name);
    if (setting.kind === 'switch' && given) chosen[setting.name] = true;
    if (setting.kind === 'table' && typeof given === 'string')
      chosen[setting.name] = await readSetting(setting, given);
  }
  warnOfUnused(products, { ...choices, chosen }, options);
  return { ...choices, chosen, products };
}
