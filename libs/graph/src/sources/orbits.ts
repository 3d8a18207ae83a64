// Finds the orbits of a plan.
import { InputError } from '@nearblue/core/errors';
import { mapGrid } from '@nearblue/core/grid';
import type { ListingContext } from '@nearblue/download';
import {
  productFolder,
  saveReport,
  type OrbitJob,
  type PeriodJob,
  type ProductResult,
} from '@nearblue/jobs';
import { keyOf, type Store } from '@nearblue/store';
import type { Orbits, Settled } from './sources';

/** For a dry run, which cannot know the key. */
function plannedProduct(
  store: Store,
  { product, settings, period, simulatedModel }: OrbitJob,
): ProductResult {
  const { sensor, resolution = '4km', bbox } = settings;
  const place = {
    sensor,
    period,
    grid: mapGrid(resolution, bbox),
    simulated: simulatedModel !== undefined,
  };
  const path = store.locate(productFolder(product, place));
  return { product, period: period.name, path, picture: '', manifest: '', status: 'planned' };
}

export function orbitSource(store: Store, asked: PeriodJob, context: ListingContext) {
  const settled: Settled = { unread: [], result: {} };

  async function find(): Promise<Orbits | undefined> {
    // It takes a while to load, and most plans have no orbits.
    const stage = await import('@nearblue/radiances');
    const { job, model } = await stage.chooseModel(store, asked);
    const { plan, days, lanes, report, downloads } = await stage.planOrbits(
      store,
      job,
      context,
      asked.orbitsTried,
    );
    if (job.settings.dryRun) {
      settled.result = { products: [plannedProduct(store, job)], report, downloads };
      return undefined;
    }
    settled.lanes = { orbits: lanes };
    for (const day of days) {
      if ((await stage.unreadOrbits(store, { plan, day })).length > 0)
        settled.unread.push({ kind: 'orbits', key: keyOf({ plan, day }), inputs: [], plan, day });
    }
    if (settled.unread.length > 0) return undefined;

    const seen: Orbits['days'] = [];
    for (const day of days) {
      const orbits = await stage.checkOrbits(store, { plan, day });
      if (orbits.length === 0) continue;
      seen.push({
        day,
        orbits: orbits.map(({ id }) => id),
        simulated: orbits.some(({ simulated }) => simulated),
        report: await saveReport(store, (await stage.reportOn(store, plan, [day])).granules),
      });
    }
    const { granules, pixels } = await stage.reportOn(store, plan, days);
    if (seen.length === 0 && !asked.collocate)
      throw new InputError(
        `For ${job.period.name}, ${stage.whyNoPixels(pixels)}, so nothing was published. Check --period and --bbox.`,
      );
    if (asked.collocate) settled.result.collocated = { plan, days: [] };
    const saveWith = async (notes: string[]) =>
      (settled.result.report = await saveReport(store, {
        ...granules,
        notes: [...granules.notes, ...notes],
      }));
    return { job, plan, model, days: seen, report: saveWith };
  }
  return { find, settle: () => Promise.resolve(settled) };
}
