import { assetPath, VERSION } from '@nearblue/core/assets';
import { RESOLUTIONS } from '@nearblue/core/grid';
import { Command } from 'commander';
import { CONFIG_FILE, readConfig } from './config';
import { NO_WORKER, withJob, withSource } from './job-flags';
import { addModelCommands } from './model-flags';
import { addOperationCommands } from './operation-flags';
import type { Options } from './options';
import { REPROCESS_HELP } from './reprocess-help';
import {
  addAnalysisCommands,
  addTableCommands,
  TABLE_OUT_HELP,
  withProtocol,
} from './station-flags';

// Temporal's libraries take a while to load, and neither --help nor the commands without a server need them.
const RUNNERS = {
  demo: async () => (await import('./commands')).demo,
  reprocess: async () => (await import('./reprocess')).reprocess,
  worker: async () => (await import('./services')).worker,
  up: async () => (await import('./up')).up,
  status: async () => (await import('./status')).status,
  rerun: async () => (await import('./rerun')).rerun,
  rollback: async () => (await import('./rollback')).rollback,
  gc: async () => (await import('./gc')).gc,
  'runs list': async () => (await import('./runs')).list,
  'runs show': async () => (await import('./runs')).show,
  'runs cancel': async () => (await import('./runs')).cancel,
  'schedule create': async () => (await import('./schedules')).create,
  'schedule list': async () => (await import('./schedules')).list,
  'schedule pause': async () => (await import('./schedules')).pause,
  'schedule resume': async () => (await import('./schedules')).resume,
  'schedule delete': async () => (await import('./schedules')).remove,
  'schedule trigger': async () => (await import('./schedule-runs')).trigger,
  'schedule backfill': async () => (await import('./schedule-runs')).backfill,
  doctor: async () => (await import('./commands')).doctor,
  setup: async () => (await import('./commands')).setup,
  matchup: async () => (await import('./matchup')).matchup,
  retrieve: async () => (await import('./table-commands')).retrieve,
  validate: async () => (await import('./table-commands')).validate,
  convert: async () => (await import('./table-commands')).convert,
  compare: async () => (await import('./analysis-commands')).compare,
  series: async () => (await import('./analysis-commands')).series,
  export: async () => (await import('./export-command')).exportCommand,
  sensitivity: async () => (await import('./sensitivity')).sensitivity,
  train: async () => (await import('./train')).train,
  'models list': async () => (await import('./model-commands')).list,
  'models show': async () => (await import('./model-commands')).show,
  'models promote': async () => (await import('./promotion-commands')).promote,
  'models rollback': async () => (await import('./promotion-commands')).rollback,
  'models explain': async () => (await import('./model-commands')).explain,
  'models import': async () => (await import('./model-commands')).importModel,
};

const START_HELP = `
To begin:
  nearblue demo                  needs no login
  nearblue doctor                checks this machine and your Earthdata login
  nearblue reprocess --help      each command has its own

The manual starts at ${assetPath('README.md')}`;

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
    .addHelpText('after', START_HELP)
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
        finish(await run({ ...settings, ...flags, store, files: self.args, typed: flags }));
      });

  program.commandsGroup('Maps:');
  command('demo', 'run the whole flow on a simulated global archive')
    .option('--products <a,b>', 'what to make (default: all but toa-colour, which trains first)')
    .option(
      '--resolution <grid>',
      `${RESOLUTIONS.join(', ')} (default: 9km, and 1deg for toa-colour)`,
    );

  const reprocess = withJob(
    command('reprocess', "make a period's products from NASA OBPG granules")
      .option('--period <period>', 'a season, month, day or range; see below')
      .option('--climatology', 'merge like months or seasons across the years of --period')
      .option('--dry-run', 'say what would be downloaded, built and reused, and stop')
      .option(...NO_WORKER),
  ).addHelpText('after', REPROCESS_HELP);
  withProtocol(reprocess, 'validate each product against these stations');

  program.commandsGroup('Stations:');
  const matchup = withSource(command('matchup', "find each station's satellite pixels"))
    .option(...NO_WORKER)
    .option('--out <file>', TABLE_OUT_HELP)
    .option('--variables <a,b>', 'what to extract (default: reflectance, chlor_a and Kd_490)');
  withProtocol(matchup, 'the stations');
  addTableCommands(command);
  program.commandsGroup('Analysis:');
  addAnalysisCommands(command);
  program.commandsGroup('Models:');
  addModelCommands(program, command);
  program.commandsGroup('Operations:');
  addOperationCommands(program, command);

  program.commandsGroup('Set-up:');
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
  return program.helpCommand(true);
}

/** Adds `demo` where the arguments are only flags, so that a mistyped command is still an error. */
export function withDefaultCommand(args: readonly string[]): string[] {
  const isValue = (i: number) => /^--(?!json$)[^=]+$/.test(args[i - 1] ?? '');
  const named = args.some(
    (arg, i) => /^(-h|--help|-V|--version)$/.test(arg) || (!arg.startsWith('-') && !isValue(i)),
  );
  return named ? [...args] : ['demo', ...args];
}
