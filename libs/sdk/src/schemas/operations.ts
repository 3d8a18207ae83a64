// The operations that operators use day to day.
import { DEFAULT_PORT, VERIFY_CRON } from './defaults';
import {
  argument,
  list,
  numeric,
  onUnless,
  operation,
  optional,
  rewordAll,
  text,
  toggle,
} from './flag';
import { JOB, JOB_FLAGS, METHOD_FLAGS, worker } from './job-flags';
import { requireGpu } from './models';

const SCHEDULE_EXAMPLES = `
Examples:
  nearblue schedule create aqua --sensor modis-aqua --span month
  nearblue schedule create viirs --sensor viirs-snpp --span season --cron "30 2 * * MON"`;

const UP_ACCESS = `
Access:
  Any --host but loopback needs NEARBLUE_CONSOLE_TOKEN, a secret of at least 16 characters.`;

const detach = toggle('start it, and leave it to the workers');
const id = argument('<id>', "a run's id, or any part that only it has");
const name = argument('<name>', "the schedule's name");
const repair = toggle("build again what is damaged, and give earlier releases' objects a checksum");
const replace = toggle('replace a schedule of that name; one that is paused stays so');
const { source, span, cron, overlap, catchUp, paused } = JOB;

const FILTER = {
  products: list('<a,b>', 'only these products'),
  sensor: text('<name>', 'only this sensor'),
  period: text('<period>', 'only this period, or those of a range'),
};

/** A flag that is left out keeps what the product was made with, so these state no default. */
const CHANGES = rewordAll({ source, ...METHOD_FLAGS }, ({ help }) => ({
  group: 'In place of what each product was made with:',
  help: help.replaceAll(' (default)', ''),
  default: undefined,
}));

const serviceFlags = (port: string) => ({
  queues: list('<a,b>', 'io, cpu, gpu', { default: 'all' }),
  requireGpu,
  host: text('<address>', 'where to listen', { default: '127.0.0.1' }),
  port: numeric('<n>', port),
  grace: numeric('<seconds>', 'for running activities to finish at a stop', { default: '30' }),
  logFormat: text('<format>', 'text (default), or json for one object a line'),
});

export const OPERATING = {
  status: operation('every published product, why it is stale if it is, and what has failed', {
    ...FILTER,
    refresh: toggle(
      "also ask NASA, list the atmosphere and the orbits, and look at every product's files",
    ),
    ...CHANGES,
  }),
  rerun: operation('make the stale products again, and nothing else', {
    ...FILTER,
    dryRun: toggle('show the plan, and stop'),
    refresh: onUnless("do not ask NASA for news, nor look at every product's files"),
    ...{ detach, worker, ...CHANGES },
  }),
  rollback: operation("publish a product's previous version again", {
    product: optional(
      argument('[product]', "its name, a record's name, or a path as status gives it"),
    ),
    ...FILTER,
    to: text('<key>', 'another stored version, by the start of its key'),
    dryRun: toggle('say which version it would be, and stop'),
  }),
  dismiss: operation('drop the failures of products that will never be made', {
    ...FILTER,
    grid: text('<name>', 'only this grid or box, as status gives it'),
    dryRun: toggle('list them, and stop'),
  }),
  'runs list': operation('the latest runs', {
    open: toggle('only those that have not ended'),
    limit: numeric('<n>', 'how many', { default: '20' }),
  }),
  'runs show': operation("a run's progress, its children and its errors", { id }),
  'runs cancel': operation('stop a run and its children; what is published stays', { id }),
  'schedule create': operation(
    'keep the current period and the last one up to date',
    {
      ...{ name, span, cron, overlap, catchUp, paused, replace },
      ...JOB_FLAGS,
    },
    SCHEDULE_EXAMPLES,
  ),
  'schedule record': operation(
    'extend a record to the present, and replace its provisional periods',
    {
      name: argument('<name>', "the record's name, which the schedule takes too"),
      ...{ cron, catchUp, paused, replace },
    },
  ),
  'schedule verify': operation('verify the store on a schedule', {
    ...{ name, repair },
    cron: text('<line>', `when to run, in UTC (default: "${VERIFY_CRON}")`, {
      default: VERIFY_CRON,
    }),
    ...{ catchUp, paused, replace },
  }),
  'schedule list': operation('every schedule, with its next run and its last', {}),
  'schedule pause': operation('start no more runs', { name }),
  'schedule resume': operation('start runs again', { name }),
  'schedule trigger': operation('run it now', { name, detach, worker }),
  'schedule backfill': operation('make past periods with its settings', {
    name,
    period: numeric('<range>', 'years, dates or periods, such as 2003..2020 or 2012-01..2012-06'),
    dryRun: toggle('list the periods, and stop'),
    detach,
    worker,
  }),
  'schedule delete': operation('remove it; its products stay', { name }),
  verify: operation('check every stored object against its checksum', { repair, worker }),
  catalog: operation("list all that is published in the store's STAC catalogue", {}),
  gc: operation('remove what no pointer and no run needs', {
    force: toggle('go on although another Temporal server has used the store lately'),
    dryRun: toggle('say what it would remove, and stop'),
  }),
  up: operation(
    'run the server, a worker and the console until stopped',
    {
      ...serviceFlags(`for the console, health and metrics (default: ${DEFAULT_PORT})`),
      readOnly: toggle('a console that changes nothing, as for a wall display'),
      temporalUi: text('<url>', "where a cluster's web UI is, for the console's links"),
      worker,
    },
    UP_ACCESS,
  ),
  worker: operation(
    'work on runs until stopped',
    serviceFlags('serve /healthz, /readyz and /metrics'),
  ),
};

export const SET_UP = {
  doctor: operation('check this machine, the store, the Earthdata login and each collection name', {
    sensor: text(
      '<name>',
      "check only this sensor's collections, or with atmosphere, the atmosphere's",
    ),
    directS3: toggle('check direct S3 access too'),
  }),
  setup: operation('find or fetch the Temporal server now, and say where it is', {
    tensorflow: text('<build>', 'also install the native training backend: gpu, or cpu'),
  }),
};
