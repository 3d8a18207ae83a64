// What does each operation. Temporal's libraries take a while to load, and neither --help nor the
// operations without a server need them, so each is loaded when it is called.
import { codeOf } from '@nearblue/core/errors';
import type { Options, OptionsOf } from './caller';
import type { Outcome } from './outcome';
import type { OperationName } from './schemas';

/** `up` and `worker` also serve HTTP, and so belong to the server. */
export type HandledName = Exclude<OperationName, 'up' | 'worker'>;

const HANDLERS = {
  demo: async () => (await import('./maps/demo')).demo,
  reprocess: async () => (await import('./maps/reprocess')).reprocess,
  record: async () => (await import('./records/record')).record,
  trend: async () => (await import('./records/trend')).trend,
  extract: async () => (await import('./records/extract')).extract,
  status: async () => (await import('./maps/status')).status,
  rerun: async () => (await import('./maps/rerun')).rerun,
  rollback: async () => (await import('./maps/rollback')).rollback,
  verify: async () => (await import('./maps/verify')).verify,
  dismiss: async () => (await import('./maps/failures')).dismiss,
  catalog: async () => (await import('./maps/catalog')).catalog,
  gc: async () => (await import('./maps/gc')).gc,
  'runs list': async () => (await import('./temporal/runs')).list,
  'runs show': async () => (await import('./temporal/runs')).show,
  'runs cancel': async () => (await import('./temporal/runs')).cancel,
  'schedule create': async () => (await import('./schedules/schedules')).create,
  'schedule record': async () => (await import('./schedules/schedules')).record,
  'schedule verify': async () => (await import('./schedules/schedules')).verify,
  'schedule list': async () => (await import('./schedules/schedules')).list,
  'schedule pause': async () => (await import('./schedules/schedules')).pause,
  'schedule resume': async () => (await import('./schedules/schedules')).resume,
  'schedule delete': async () => (await import('./schedules/schedules')).remove,
  'schedule trigger': async () => (await import('./schedules/runs')).trigger,
  'schedule backfill': async () => (await import('./schedules/runs')).backfill,
  doctor: async () => (await import('./setup/doctor')).doctor,
  setup: async () => (await import('./setup/setup')).setup,
  matchup: async () => (await import('./tables/matchup')).matchup,
  retrieve: async () => (await import('./tables/retrieve')).retrieve,
  convert: async () => (await import('./tables/retrieve')).convert,
  validate: async () => (await import('./tables/validate')).validate,
  compare: async () => (await import('./analysis/compare-series')).compare,
  series: async () => (await import('./analysis/compare-series')).series,
  export: async () => (await import('./analysis/export')).exportTo,
  sensitivity: async () => (await import('./analysis/sensitivity')).sensitivity,
  train: async () => (await import('./models/train')).train,
  'models list': async () => (await import('./models/registry')).list,
  'models show': async () => (await import('./models/registry')).show,
  'models promote': async () => (await import('./models/promotion')).promote,
  'models rollback': async () => (await import('./models/promotion')).rollback,
  'models explain': async () => (await import('./models/registry')).explain,
  'models export': async () => (await import('./models/export')).exportModels,
  'models import': async () => (await import('./models/registry')).importModel,
} satisfies {
  [Name in HandledName]: () => Promise<(options: OptionsOf<Name>) => Promise<Outcome>>;
};

export const HANDLED = Object.keys(HANDLERS) as HandledName[];

type Handler<Name extends HandledName> = Awaited<ReturnType<(typeof HANDLERS)[Name]>>;

/** What each operation's `--json` prints. */
export type Results = { [Name in HandledName]: Awaited<ReturnType<Handler<Name>>>['result'] };

/** `options` must have passed the operation's schema. */
export async function perform(name: HandledName, options: Options): Promise<Outcome> {
  try {
    return await (
      await HANDLERS[name]()
    )(options as never);
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw (await import('./denial')).denialOf(error, options);
  }
}
