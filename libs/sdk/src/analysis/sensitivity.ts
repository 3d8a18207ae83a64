import {
  describePanel,
  sensitivityFrame,
  sensitivityOf,
  sensitivityPage,
  sensitivityTables,
} from '@nearblue/analysis';
import { InputError } from '@nearblue/core/errors';
import { csvOf, numberReader } from '@nearblue/insitu';
import { loadIrradianceTable } from '@nearblue/science/radiation';
import type { Options } from '../caller';
import { assumedIn } from '../options/atmosphere';
import { aligned } from '../outcome';
import { deliver } from './reports';

/** Changes are relative to the base state, which must have some light. */
const MAX_SUN_ZENITH_DEG = 89;

function sunZenithOf(text: string): number {
  const degrees = numberReader()(text.trim()) ?? NaN;
  if (degrees >= 0 && degrees <= MAX_SUN_ZENITH_DEG) return degrees;
  throw new InputError(`--sza ${text}: give a number from 0 to ${MAX_SUN_ZENITH_DEG} degrees.`);
}

export async function sensitivity(options: Options) {
  const result = sensitivityOf(loadIrradianceTable(), {
    ...assumedIn(options),
    sza: options.sza === undefined ? undefined : sunZenithOf(options.sza),
  });
  const lines = result.panels.flatMap((panel) => [
    `${describePanel(panel).join(': ')}.`,
    '',
    ...sensitivityTables(result, panel).flatMap((rows) => [...aligned(rows, 2), '']),
  ]);
  return deliver(
    'sensitivity',
    { result, html: await sensitivityPage(result), csv: await csvOf(sensitivityFrame(result)) },
    [...lines, ...result.notes],
    options,
  );
}
