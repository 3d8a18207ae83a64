// The flags that say what to make, and of what.
import { RESOLUTIONS } from '@nearblue/grid';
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

const withPlace = (command: Command, sensors: readonly string[]) =>
  command
    .option('--sensor <name>', sensors.join(', '))
    .option('--source <place>', 'earthdata (default), a folder tree, or s3://bucket/folder')
    .option('--keep-granules', 'keep downloads in the store after they are read')
    .option('--direct-s3', "read NASA's bucket directly; only for workers in AWS us-west-2");

/** The flags of the commands that read granules. */
export const withSource = (command: Command) => withFlags(withPlace(command, SENSOR_IDS));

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
export const withJob = (command: Command) =>
  withMethod(
    withPlace(command, INSTRUMENT_IDS)
      .option('--products <a,b>', `what to make (default: ${DEFAULT_PRODUCTS})`)
      .option('--variables <a,b>', 'composite variables of the files as they are, such as chlor_a')
      .option('--resolution <grid>', `${RESOLUTIONS.join(', ')} (default: that of the files)`)
      .option('--bbox <W,S,E,N>', 'keep only the cells that this box touches'),
  );
