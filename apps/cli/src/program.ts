import { VERSION } from '@nearblue/assets';
import { DERIVED, FROM_AIR, FROM_RADIANCES, REFLECTANCE, RETRIEVED } from '@nearblue/catalogue';
import { RESOLUTIONS } from '@nearblue/grid';
import { LEVELS } from '@nearblue/jobs';
import { INSTRUMENT_IDS, SENSOR_IDS } from '@nearblue/sensors';
import { Command } from 'commander';
import { withChoices } from './choices';
import { CONFIG_FILE, readConfig } from './config';
import { addModelCommands } from './model-flags';
import { DEFAULT_MAX_FAILED, DEFAULT_PRODUCTS, type Options } from './request';
import { addTableCommands, TABLE_OUT_HELP, withProtocol } from './station-flags';

// Temporal's libraries take a while to load, and neither --help nor the commands without a server need them.
const RUNNERS = {
  demo: async () => (await import('./commands')).demo,
  reprocess: async () => (await import('./commands')).reprocess,
  worker: async () => (await import('./commands')).worker,
  doctor: async () => (await import('./commands')).doctor,
  setup: async () => (await import('./commands')).setup,
  matchup: async () => (await import('./matchup')).matchup,
  retrieve: async () => (await import('./table-commands')).retrieve,
  validate: async () => (await import('./table-commands')).validate,
  convert: async () => (await import('./table-commands')).convert,
  compare: async () => (await import('./analysis-commands')).compare,
  series: async () => (await import('./analysis-commands')).series,
  sensitivity: async () => (await import('./sensitivity')).sensitivity,
  train: async () => (await import('./train')).train,
  'models list': async () => (await import('./model-commands')).list,
  'models show': async () => (await import('./model-commands')).show,
  'models promote': async () => (await import('./promotion-commands')).promote,
  'models rollback': async () => (await import('./promotion-commands')).rollback,
  'models explain': async () => (await import('./model-commands')).explain,
  'models import': async () => (await import('./model-commands')).importModel,
};

const PRODUCTS_HELP = [
  [
    REFLECTANCE,
    ['Rrs_<band>, Rrs_<band>_sd, nobs, nscenes', ...DERIVED.map(({ name }) => name)].join(', '),
  ],
  ...RETRIEVED.map((product) => [
    product.name,
    [
      ...product.variables([NaN], {}).map(({ name }) => name.replace('NaN', '<band>')),
      'flags',
    ].join(', '),
  ]),
  ...FROM_AIR.map((product) => [
    product.name,
    [...product.variables('maps').map(({ name }) => name), 'flags'].join(', '),
  ]),
  ...FROM_RADIANCES.map(({ name, targets }) => [
    name,
    `${targets.map((target) => target.name).join(', ')}, each also as _toa; source, ndays, flags`,
  ]),
].map(([name, variables]) => `  ${name.padEnd(16)}${variables}`);

/** The flags of the commands that read granules. */
const withSource = (command: Command, sensors = SENSOR_IDS) =>
  command
    .option('--sensor <name>', sensors.join(', '))
    .option('--source <place>', 'earthdata (default), a folder tree, or s3://bucket/folder')
    .option('--keep-granules', 'keep downloads in the store after they are read')
    .option('--direct-s3', "read NASA's bucket directly; only for workers in AWS us-west-2")
    .option('--flags <A,B>', 'Level-2 flags that exclude a pixel, or "none" (default: NASA\'s)')
    .option('--allow-flags <A,B>', 'Level-2 flags to take out of that list')
    .option('--no-worker', 'leave the work to "nearblue worker" processes');

const REPROCESS_HELP = `
Products:
${PRODUCTS_HELP.join('\n')}

Periods:
  2012-OND                any three months; 2013-DJF starts in December 2012
  2012-SNAU               OBPG's seasons SNSP, SNSU, SNAU and SNWI, from the 21st
  2019-03, 2007-05-25     a month, a day
  2007-05-23..2007-05-26  one composite of those days
  2012-JFM..2014-OND      each season in between

Login:
  EARTHDATA_TOKEN, or EARTHDATA_USERNAME and EARTHDATA_PASSWORD, or OBPG_APP_KEY, or ~/.netrc

Examples:
  nearblue reprocess --sensor viirs-snpp --period 2012-OND --dry-run
  nearblue reprocess --sensor modis-aqua --period 2007-MAM --source ./granules
  nearblue reprocess --period 2018-05 --products uv-irradiance --atmosphere ./air --assume aot=0.1
  nearblue reprocess --sensor tropomi --period 2020-10-15 --products toa-colour`;

/** The command line. `finish` receives the exit code of the command that ran. */
export function createProgram(finish: (code: number) => void): Command {
  const program = new Command('nearblue')
    .description(
      "Near-ultraviolet ocean colour from NASA's visible record. With no command, it runs the demo.",
    )
    .version(VERSION)
    .option(
      '--store <place>',
      'a folder or s3://bucket/folder for the results (default: NEARBLUE_STORE, else ./nearblue-store)',
    )
    .option('--json', 'print the result as one JSON document')
    .option('--config <file>', `settings, named like the flags (default: ./${CONFIG_FILE})`)
    .option('--threads <n>', 'threads for pixel work (default: one a core)')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  const command = (name: keyof typeof RUNNERS, description: string, parent = program) =>
    parent
      .command(name.replace(/.* /, ''))
      .description(description)
      .action(async (...received: unknown[]) => {
        const self = received.at(-1) as Command;
        const flags = self.optsWithGlobals<Options & { config?: string }>();
        const config = readConfig(flags.config);
        const store = flags.store ?? (process.env.NEARBLUE_STORE || config.store);
        // The demo is the same everywhere, whatever region or products the file names.
        const settings = name === 'demo' ? { threads: config.threads } : config;
        const run = await RUNNERS[name]();
        finish(await run({ ...settings, ...flags, store, files: self.args }));
      });

  command('demo', 'run the whole flow on a simulated global archive')
    .option('--products <a,b>', 'what to make (default: all but toa-colour, which trains first)')
    .option(
      '--resolution <grid>',
      `${RESOLUTIONS.join(', ')} (default: 9km, and 1deg for toa-colour)`,
    );

  const reprocess = withSource(
    command('reprocess', "make a period's products from NASA OBPG granules"),
    INSTRUMENT_IDS,
  )
    .option('--period <period>', 'a season, month, day or range; see below')
    .option('--products <a,b>', `what to make (default: ${DEFAULT_PRODUCTS})`)
    .option('--variables <a,b>', 'composite variables of the files as they are, such as chlor_a')
    .option(
      '--radiances <place>',
      "a spectrometer's Level-1B files, for toa-colour (default: --source)",
    )
    .option('--resolution <grid>', `${RESOLUTIONS.join(', ')} (default: that of the files)`)
    .option('--bbox <W,S,E,N>', 'keep only the cells that this box touches')
    .option('--climatology', 'merge like months or seasons across the years of --period')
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
    )
    .option('--dry-run', 'say what would be downloaded, built and reused, and stop')
    .addHelpText('after', REPROCESS_HELP);
  withProtocol(withChoices(reprocess, 'maps'), 'validate each product against these stations');

  const matchup = withSource(command('matchup', "find each station's satellite pixels"))
    .option('--out <file>', TABLE_OUT_HELP)
    .option('--variables <a,b>', 'what to extract (default: reflectance, chlor_a and Kd_490)');
  withProtocol(matchup, 'the stations');
  addTableCommands(command);
  addModelCommands(program, command);

  command('worker', 'work on runs until stopped')
    .option('--queues <a,b>', 'io, cpu, gpu (default: all)')
    .option('--require-gpu', 'fail rather than train on a CPU');
  command('doctor', 'check this machine, the store, the Earthdata login and each collection name')
    .option(
      '--sensor <name>',
      "check only this sensor's collections, or with atmosphere, the atmosphere's",
    )
    .option('--direct-s3', 'check direct S3 access too');
  command('setup', 'find or fetch the Temporal server now, and say where it is').option(
    '--tensorflow <build>',
    'also install the native training backend: gpu, or cpu',
  );
  return program;
}

/** Adds `demo` where the arguments are only flags, so that a mistyped command is still an error. */
export function withDefaultCommand(args: readonly string[]): string[] {
  const isValue = (i: number) => /^--(?!json$)[^=]+$/.test(args[i - 1] ?? '');
  const named = args.some(
    (arg, i) => /^(-h|--help|-V|--version)$/.test(arg) || (!arg.startsWith('-') && !isValue(i)),
  );
  return named ? [...args] : ['demo', ...args];
}
