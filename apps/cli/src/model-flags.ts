// The help and flags of the commands for training and the registry.
import { ALL_MODEL_NAMES, RADIANCE_NAMES } from '@nearblue/products';
import { INSTRUMENT_IDS } from '@nearblue/sensors';
import type { Command } from 'commander';
import { NO_WORKER } from './job-flags';
import { FORMATS, REPORT_OUT, withWhere } from './station-flags';

const SENSOR = ['--sensor <name>', INSTRUMENT_IDS.join(', ')] as const;
const WHICH = [
  '[model...]',
  'an id or its start; or a name such as uv-reflectance, for the one in use by --sensor',
] as const;
const MEASURED = `spectra or matchups with what the model estimates: ${FORMATS}`;

const TRAIN_HELP = `
Examples:
  nearblue train uv-reflectance --sensor viirs-snpp
  nearblue train uv-reflectance --sensor modis-aqua --fine-tune cruises/*.sb
  nearblue train toa-colour --sensor tropomi --period 2020-08..2020-12 --hold-out 2020-10`;

type Name = 'train' | `models ${'list' | 'show' | 'promote' | 'rollback' | 'explain' | 'import'}`;
type Adder = (name: Name, description: string, parent?: Command) => Command;

export function addModelCommands(program: Command, command: Adder): void {
  const train = command(
    'train',
    'simulate spectra or gather orbits, train a model, score it and register it',
  )
    .argument('<model>', ALL_MODEL_NAMES.join(', '))
    .option(...SENSOR)
    .option('--preset <name>', "default, or paper for the paper's own networks")
    .option('--require-gpu', 'fail rather than train on a CPU')
    .option(...NO_WORKER)
    .addHelpText('after', TRAIN_HELP)
    .optionsGroup("In place of the preset's:")
    .option('--seed <n>', 'the same seed and backend give the same model')
    .option('--spectra <n>', 'how many to simulate, or the most pixels to fit')
    .option('--epochs <n>', 'the most passes over them')
    .option('--batch-size <n>', 'spectra in each step')
    .option('--learning-rate <rate>', "Adam's first step size")
    .option('--patience <n>', 'stop after so many epochs with no gain')
    .optionsGroup('Your own data:')
    .option(
      '--phytoplankton <file>',
      'absorption spectra for the simulation, in columns like aph440',
    )
    .option(
      '--phytoplankton-share <share>',
      'the share of simulated waters that get them (default: 50%)',
    )
    .option('--fine-tune <file...>', MEASURED)
    .option('--fine-tune-share <share>', 'their weight beside the simulated spectra (default: 10%)')
    .option('--split-by <group>', 'cruise or day (default: cruise, with five or more)')
    .option(
      '--from <model>',
      'the id to start from, or "scratch" (default with --fine-tune: the model in use)',
    );
  withWhere(train)
    .optionsGroup(`For ${RADIANCE_NAMES.join(', ')}:`)
    .option('--period <a,b>', 'the days to read, named as for reprocess')
    .option('--hold-out <a,b>', 'the days that only score it (default: the last month)')
    .option('--days <1,15>', 'days of each month, or "all" (default: 1,15 from NASA, else all)')
    .option(
      '--source <place>',
      'of MODIS-Aqua: earthdata (default), a folder tree, or s3://bucket/folder',
    )
    .option('--radiances <place>', "the spectrometer's files (default: --source)")
    .option('--resolution <grid>', "of MODIS's maps (default: 4km)")
    .option('--bbox <W,S,E,N>', 'only the pixels in this box')
    .option('--max-failed <share>', 'stop if more orbits than this fail')
    .option('--keep-granules', 'keep downloads in the store after they are read');

  const models = program.command('models').description('the registry of models');
  command('models list', 'every model, and which are in use', models)
    .argument('[name]', 'only models of this name')
    .option(...SENSOR);
  command('models show', "a model's card", models)
    .argument(...WHICH)
    .option(...SENSOR);
  withWhere(
    command('models promote', 'put a model in use, unless it is worse than the current one', models)
      .argument('<model...>', 'its id, or the start of it')
      .option(...SENSOR)
      .option('--force', 'promote it even if it is worse')
      .option('--rerun', 'then make again each published product that it is behind')
      .option(...NO_WORKER)
      .option('--dry-run', 'run the gate, and change nothing')
      .option('--insitu <file...>', `also compare them on these ${MEASURED}`),
  );
  command('models rollback', 'undo the last promotion', models)
    .argument(
      '[model...]',
      'a name, or the id of the model in use (default: the only one promoted)',
    )
    .option(...SENSOR)
    .option('--rerun', 'then publish again what the earlier model gives')
    .option(...NO_WORKER);
  withWhere(
    command('models explain', 'Shapley values, and error against input noise', models)
      .argument(...WHICH)
      .option(...SENSOR)
      .option(...REPORT_OUT)
      .option('--insitu <file...>', `in place of simulated spectra, these ${MEASURED}`),
  );
  command('models import', "copy a model's folder into this store", models).argument(
    '<folder>',
    'as "models show" gives it; a folder or s3://bucket/folder',
  );
}
