import type { PeriodJob, PeriodResult } from '@nearblue/jobs';
import { pixels, planning, records } from './activities';
import { total } from './build-period';
import { upTo } from './fan-out';
import { compositeStandard, gatherDays } from './gather-days';
import { trackProgress } from './progress';

const MAPS_AT_ONCE = 32;

/** One period from radiances: gather its days, map each, merge them with the standard retrieval, publish, report. */
export async function fillPeriod(asked: PeriodJob): Promise<PeriodResult> {
  const { settings, insitu } = asked;
  const { store } = settings;
  const progress = trackProgress();
  const batches = { built: 0, reused: 0 };
  progress.show({ stage: 'finding orbits', done: 0, total: 0 });
  const { job, model, planned, ...chosen } = await planning.chooseModel(store, asked);
  const orbits = await planning.planOrbits(store, job);
  progress.notePlan({ report: orbits.report, batches });
  if (settings.dryRun)
    return { products: [planned], batches, report: orbits.report, downloads: orbits.downloads };

  const { plan } = orbits;
  const days = await gatherDays(store, orbits, progress);
  const standard = days.length > 0 ? await compositeStandard(chosen.standard, progress) : undefined;
  const work = await planning.planMaps(store, { plan, days, standard, model });
  await progress.stage('mapping each day', work.days, MAPS_AT_ONCE, async (own) => {
    const written = await pixels.mapDay(store, { plan: own });
    await pixels.finishOutput(store, { plan: own, output: 0, written, settings });
  });
  if (work.period) {
    const { plan: own, tileRows } = work.period;
    const rows = await progress.stage('merging the days', upTo(tileRows), MAPS_AT_ONCE, (tileRow) =>
      pixels.mergeDays(store, { plan: own, tileRow }),
    );
    await pixels.finishOutput(store, { plan: own, output: 0, written: total(rows), settings });
  }
  const cells = await progress.stage('publishing', work.plans, MAPS_AT_ONCE, (own) =>
    records.publishOutputs(store, { plan: own, outputs: [0], settings }),
  );
  progress.show({ stage: 'reporting', done: 0, total: 0 });
  const reports = await pixels.reportRadiances(store, {
    plan,
    days,
    plans: work.plans,
    stations: insitu?.stations,
  });
  const product = { ...work.product, cells: cells[cells.length - 1][0], ...reports };
  return { products: [product], batches, report: work.report };
}
