// The flags that say what to make, and of what.
import { RESOLUTIONS } from '@nearblue/core/grid';
import { LEVELS } from '@nearblue/jobs';
import { INSTRUMENT_IDS, SENSOR_IDS } from '@nearblue/sensors';
import type { Command } from 'commander';
import { withChoices } from './choices';
import { DEFAULT_MAX_FAILED } from './request';
import { DEFAULT_PRODUCTS } from './subjects';

export const NO_WORKER = ['--no-worker', 'leave the work to "nearblue worker" processes'] as const;

const withFlags = (command: Command) =>
  command
    .option('--flags <A,B>', 'Level-2 flags that exclude a pixel, or "none" (default: NASA\'s)')
    .option('--allow-flags <A,B>', 'Level-2 flags to take out of that list');

const withPlace = (command: Command) =>
  command
    .option('--source <place>', 'earthdata (default), a folder tree, or s3://bucket/folder')
    .option('--keep-granules', 'keep downloads in the store after they are read')
    .option('--direct-s3', "read NASA's bucket directly; only for workers in AWS us-west-2");

/** The flags of the commands that read granules. */
export const withSource = (command: Command) =>
  withFlags(withPlace(command.option('--sensor <name>', SENSOR_IDS.join(', '))));

/** Those that make a new version of the same product. */
export const withMethod = (command: Command) =>
  withChoices(
    withFlags(command)
      .option(
        '--radiances <place>',
        "a spectrometer's Level-1B files, for toa-colour (default: --source)",
      )
      .option(
        '--level <level>',
        `${LEVELS.join(', ')} (default: the one that covers most days; from NASA, the cheapest)`,
      )
      .option(
        '--retrieve-per <unit>',
        'period: retrieve from the composite (default); day: retrieve each day, then average',
      )
      .option(
        '--max-failed <share>',
        `publish nothing if more granules than this fail (default: ${DEFAULT_MAX_FAILED})`,
      ),
    'maps',
  );

/** All but the period. */
export function withJob(command: Command): Command {
  command
    .optionsGroup('What to make:')
    .option('--sensor <name>', INSTRUMENT_IDS.join(', '))
    .option('--products <a,b>', `which products (default: ${DEFAULT_PRODUCTS})`)
    .option('--variables <a,b>', 'composite variables of the files as they are, such as chlor_a')
    .option('--resolution <grid>', `${RESOLUTIONS.join(', ')} (default: that of the files)`)
    .option('--bbox <W,S,E,N>', 'keep only the cells that this box touches');
  withPlace(command.optionsGroup('Where the granules are:'));
  return withMethod(command.optionsGroup('How it is made:'));
}
