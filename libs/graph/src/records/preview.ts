// A record's dry run.
import type { Downloads, RecordJob, RecordResult } from '@nearblue/jobs';
import type { StoredSpec } from '@nearblue/record';
import { requireRecord, type Store } from '@nearblue/store';
import { missingBehind } from '../schedule';
import { planDownloads } from '../sources/downloads';
import { contextOf } from '../status/sources';
import { lookAtAll, resolutionFor, type Search } from './search';
import { planCubes, productsOf } from './plan';
import { settingsOfJob, toPresent } from './settings';
import { warningsOn } from './warnings';

/** What a run would build and download. */
export async function previewRecord(
  store: Store,
  job: RecordJob & { spec: StoredSpec },
): Promise<RecordResult & { downloads: Downloads['files'] }> {
  const spec = job.spec.open ? toPresent(job.spec) : { ...job.spec };
  const searchFor = (): Search => ({
    spec,
    settings: { ...settingsOfJob(spec, job), dryRun: true },
    look: 'all',
  });
  spec.resolution ??= await resolutionFor(store, searchFor(), contextOf(store));
  const [found, downloads] = [await lookAtAll(store, searchFor()), [] as Downloads['files']];
  for (const { nodes, searches } of found) {
    const keys = await missingBehind(store, nodes);
    for (const one of searches) {
      const key = await planDownloads(
        store,
        one.job,
        one.batches.filter((batch) => keys.has(batch.key)),
      );
      if (key) downloads.push(...(await requireRecord<Downloads>(store, key)).files);
    }
  }
  const inputs = found.map((one) => one.inputs);
  const { cubes, periods, calibration } = await planCubes(store, spec, inputs, true);
  return {
    products: productsOf(store, cubes, 'planned'),
    ...{ periods, offsets: [], warnings: warningsOn({ ...spec, calibration }, inputs), downloads },
  };
}
