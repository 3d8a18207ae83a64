// The store's records, and the runs that make them.
import type { RecordStatus } from '@nearblue/graph/records';
import type { CheckedJob, Flags, RecordList, RecordSummary, Started } from '@nearblue/jobs/api';
import { periodsOf, rangeName, readSpec } from '@nearblue/record';
import { required } from '../options/values';
import { launchOf, recordJob } from '../records/record';
import { startRun } from '../temporal/launch';
import type { Backend } from './backend';
import { checking } from './form-faults';
import { commandLine, optionsFrom } from './form-flags';
import { daysOf, standardFor } from './form-jobs';

const distinct = (texts: string[]) => [...new Set(texts)];

function summaryOf({ name, spec, products }: RecordStatus): RecordSummary {
  const causes = distinct(products.flatMap((one) => one.causes));
  return {
    ...{ name, causes, state: causes.length > 0 ? 'stale' : 'current' },
    ...{ sensors: spec?.sensors ?? [], reference: spec?.reference ?? '' },
    ...{ period: spec ? rangeName(spec) : '', source: spec?.asked.source ?? '' },
    grid: products.at(0)?.grid ?? '',
    simulated: products.some(({ simulated }) => simulated),
    notes: distinct(products.flatMap(({ notes }) => notes)),
    products: products.flatMap(({ product }) => product || []),
  };
}

export function recordService({ store, options, records, withTemporal }: Backend) {
  async function jobFrom({ name, ...flags }: Flags) {
    const typed = optionsFrom('record', flags, {});
    const named = required(name, '--name', 'bermuda');
    return (await recordJob(store, { ...options, ...typed, typed, name: named, worker: false }))
      .job;
  }

  async function understand({ name = '', ...flags }: Flags) {
    const { spec } = await jobFrom({ ...flags, name: name || undefined });
    return {
      sensor: spec.sensors.join(', '),
      products: [...spec.products, ...spec.variables],
      periods: periodsOf(spec).map(daysOf),
      warnings: (await readSpec(store, name))
        ? [`there is a record named ${name}, and this adds to it`]
        : [],
      command: commandLine('record', flags, options, [name]),
    };
  }

  return {
    list: async (): Promise<RecordList> => ({ records: (await records()).map(summaryOf) }),
    check: async (flags: Flags): Promise<CheckedJob> => ({
      ...(await checking(flags, () => understand(flags))),
      standardProducts: standardFor(flags, options),
    }),
    /** With a name alone, it brings that record up to date. */
    async start(flags: Flags): Promise<Started> {
      const launch = launchOf(await jobFrom(flags));
      return withTemporal((cluster) => startRun(cluster, launch));
    },
  };
}
