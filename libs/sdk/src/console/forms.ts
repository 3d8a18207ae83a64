// The forms, and new runs.
import type { CheckedJob, Forms, RunForm, RunPreview, Started } from '@nearblue/jobs/api';
import { findConfig } from '../options/settings-file';
import { startRun } from '../temporal/launch';
import { reprocessLaunch } from '../temporal/run-workflow';
import type { Backend } from './backend';
import { checking } from './form-faults';
import { fieldsFor } from './form-fields';
import { runFrom, standardFor, understandRun } from './form-jobs';
import { planOf, resultsOf } from './run-preview';

export const formService = (backend: Backend) => {
  const { options, withTemporal } = backend;
  return {
    forms: (): Forms => ({
      run: fieldsFor('reprocess', options),
      schedule: fieldsFor('schedule create', options),
      record: fieldsFor('record', options),
      settingsFile: findConfig(options.config),
    }),
    check: async ({ flags }: RunForm): Promise<CheckedJob> => ({
      ...(await checking(flags, () => understandRun(flags, options))),
      standardProducts: standardFor(flags, options),
    }),
    async start({ flags, dryRun }: RunForm): Promise<Started> {
      const launch = reprocessLaunch(runFrom(flags, options, dryRun).request);
      return withTemporal((cluster) => startRun(cluster, launch));
    },
    async preview(id: string): Promise<RunPreview> {
      const results = await withTemporal((cluster) => resultsOf(cluster, id));
      return { plan: results && (await planOf(backend, results)) };
    },
  };
};
