// The help and flags of the commands that operators use day to day.
import { SPANS } from '@nearblue/core/periods';
import type { Command } from 'commander';
import { NO_WORKER, withJob, withMethod } from './job-flags';
import { OVERLAPS, SCHEDULE_DEFAULTS } from './schedule-choices';

export const DEFAULT_PORT = '8080';

type Name =
  | 'status'
  | 'rerun'
  | 'rollback'
  | 'gc'
  | 'worker'
  | 'up'
  | `runs ${'list' | 'show' | 'cancel'}`
  | `schedule ${'create' | 'list' | 'pause' | 'resume' | 'delete' | 'trigger' | 'backfill'}`;
type Adder = (name: Name, description: string, parent?: Command) => Command;

const DETACH = ['--detach', 'start it, and leave it to the workers'] as const;

const SCHEDULE_HELP = `
Examples:
  nearblue schedule create aqua --sensor modis-aqua --span month
  nearblue schedule create viirs --sensor viirs-snpp --span season --cron "30 2 * * MON"`;

const UP_HELP = `
Access:
  Any --host but loopback needs NEARBLUE_CONSOLE_TOKEN, a secret of at least 16 characters.`;

const withFilter = (command: Command) =>
  command
    .option('--products <a,b>', 'only these products')
    .option('--sensor <name>', 'only this sensor')
    .option('--period <period>', 'only this period, or those of a range');

/** A flag that is left out keeps what the product was made with, so these state no default. */
function withChanges(command: Command): void {
  const first = command.options.length;
  withMethod(
    command
      .optionsGroup('In place of what each product was made with:')
      .option('--source <place>', 'earthdata, a folder tree, or s3://bucket/folder'),
  );
  for (const option of command.options.slice(first))
    option.description = option.description.replace(/ \(default.*?\)/g, '');
}

const asService = (command: Command, port: string) =>
  command
    .option('--queues <a,b>', 'io, cpu, gpu (default: all)')
    .option('--require-gpu', 'fail rather than train on a CPU')
    .option('--host <address>', 'where to listen (default: 127.0.0.1)')
    .option('--port <n>', port)
    .option('--grace <seconds>', 'for running activities to finish at a stop (default: 30)')
    .option('--log-format <format>', 'text (default), or json for one object a line');

function addScheduleCommands(schedule: Command, command: Adder): void {
  const named = (name: Name, description: string) =>
    command(name, description, schedule).argument('<name>', "the schedule's name");
  const { cron, span, overlap, catchUp } = SCHEDULE_DEFAULTS;
  withJob(
    named('schedule create', 'keep the current period and the last one up to date')
      .option('--span <kind>', `the periods: ${SPANS.join(', ')} (default: ${span})`)
      .option('--cron <line>', `when to run, in UTC (default: "${cron}")`)
      .option(
        '--overlap <policy>',
        `if the last run is still going: ${Object.keys(OVERLAPS).join(', ')} (default: ${overlap})`,
      )
      .option('--catch-up <time>', `how late a missed run may start (default: ${catchUp})`)
      .option('--paused', 'create it paused')
      .option('--replace', 'replace a schedule of that name')
      .addHelpText('after', SCHEDULE_HELP),
  );
  command('schedule list', 'every schedule, with its next run and its last', schedule);
  named('schedule pause', 'start no more runs');
  named('schedule resume', 'start runs again');
  named('schedule trigger', 'run it now')
    .option(...DETACH)
    .option(...NO_WORKER);
  named('schedule backfill', 'make past periods with its settings')
    .option('--period <range>', 'years, dates or periods, such as 2003..2020 or 2012-01..2012-06')
    .option('--dry-run', 'list the periods, and stop')
    .option(...DETACH)
    .option(...NO_WORKER);
  named('schedule delete', 'remove it; its products stay');
}

export function addOperationCommands(program: Command, command: Adder): void {
  withChanges(
    withFilter(command('status', 'every published product, and why it is stale if it is')).option(
      '--refresh',
      "also ask NASA, list the atmosphere and the orbits, and count each product's files",
    ),
  );
  withChanges(
    withFilter(command('rerun', 'make the stale products again, and nothing else'))
      .option('--dry-run', 'show the plan, and stop')
      .option('--no-refresh', 'do not ask NASA for news, nor count files')
      .option(...DETACH)
      .option(...NO_WORKER),
  );
  withFilter(command('rollback', "publish a product's previous version again"))
    .argument('[product]', 'its name, or its path as status gives it')
    .option('--to <key>', 'another stored version, by the start of its key')
    .option('--dry-run', 'say which version it would be, and stop');

  const runs = program.command('runs').description('follow and cancel runs');
  const id = ['<id>', "a run's id, or any part that only it has"] as const;
  command('runs list', 'the latest runs', runs)
    .option('--open', 'only those that have not ended')
    .option('--limit <n>', 'how many (default: 20)');
  command('runs show', "a run's progress, its children and its errors", runs).argument(...id);
  command('runs cancel', 'stop a run and its children; what is published stays', runs).argument(
    ...id,
  );
  addScheduleCommands(program.command('schedule').description('runs that repeat'), command);

  command('gc', 'remove what no pointer and no run needs')
    .option('--force', 'go on although another Temporal server has used the store lately')
    .option('--dry-run', 'say what it would remove, and stop');
  asService(
    command('up', 'run the server, a worker and the console until stopped'),
    `for the console, health and metrics (default: ${DEFAULT_PORT})`,
  )
    .option('--read-only', 'a console that changes nothing, as for a wall display')
    .option('--temporal-ui <url>', "where a cluster's web UI is, for the console's links")
    .option(...NO_WORKER)
    .addHelpText('after', UP_HELP);
  asService(
    command('worker', 'work on runs until stopped'),
    'serve /healthz, /readyz and /metrics',
  );
}
