// From the gathered days to principal components, and to the pixels to fit and to score.
import { findProduct, findRadianceModel } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import { knownOf, samplePairs } from '@nearblue/validation/evaluation';
import { getColumns, putColumns } from '@nearblue/store/fields';
import { saveReport, type RadianceTrainJob } from '@nearblue/jobs';
import { rangeOf, scaledRows, type Examples } from '@nearblue/models/learning';
import type { Basis } from '@nearblue/models';
import { KEPT } from '@nearblue/satellite/orbits';
import { isoDate, type Day } from '@nearblue/core/periods';
import type { Pairs } from '@nearblue/product';
import { loadDay, loadOrbitPlan, reportOn, whyNoPixels } from '@nearblue/radiances';
import { pooled, principalComponents, type Moments } from '@nearblue/science/statistics';
import { keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';

/** Raise it with any change to what a training on radiances gives, so that stored runs are not reused. */
const RADIANCE_TRAINING_VERSION = 1;
const MOST_HELD_OUT = 200_000;
const LEAST_PAIRS = { fit: 1000, heldOut: 50 };

export interface Prepared {
  basis: Basis;
  /** The keys of the two tables of pairs. */
  fit: string;
  heldOut: string;
  fittedDays: string[];
  /** How many pixels gave the components. */
  pixels: number;
  simulated: boolean;
}

/** A job, and the key of its `Prepared`. */
export interface RadianceData {
  job: RadianceTrainJob;
  prepared: string;
}

interface Part {
  tables: string[];
  days: string[];
  moments?: Moments;
  simulated: boolean;
}

const isHeldOut = ({ heldOut }: RadianceTrainJob, day: Day) =>
  heldOut.ranges.some(({ first, last }) => day >= first && day <= last);

async function shortfall(
  store: Store,
  job: RadianceTrainJob,
  plan: string,
  held: boolean,
  count: number,
) {
  const days = (await loadOrbitPlan(store, { plan })).days.filter(
    (day) => isHeldOut(job, day) === held,
  );
  const { pixels } = await reportOn(store, plan, days);
  const { standard } = findRadianceModel(job.product);
  const cause =
    pixels[KEPT] === 0
      ? whyNoPixels(pixels)
      : `${count} of ${pixels[KEPT]} screened pixels have ${standard} reflectance from ${job.settings.source}, and ${LEAST_PAIRS[held ? 'heldOut' : 'fit']} are needed`;
  return new InputError(
    `${held ? `In the held-out ${job.heldOut.name}` : `In ${job.period.name} outside ${job.heldOut.name}`}, ${cause}. Check --period, --hold-out, --days and --source.`,
  );
}

/** Nothing of a held-out day has a part in the components or the scaling. Gives the keys of the result and of the report on its files. */
export async function prepareRadiances(
  store: Store,
  { job, plan, days }: { job: RadianceTrainJob; plan: string; days: string[] },
): Promise<{ prepared: string; report: string }> {
  const [fit, heldOut] = [0, 1].map((): Part => ({ tables: [], days: [], simulated: false }));
  for (const key of days) {
    const { day, pairs } = await loadDay(store, key);
    if (!pairs) continue;
    const part = isHeldOut(job, day) ? heldOut : fit;
    part.tables.push(pairs.table);
    part.days.push(isoDate(day));
    part.moments = pooled(part.moments, pairs.moments);
    part.simulated ||= pairs.simulated;
  }
  const { spectra, components: kept } = job.training;
  const [lessons, test] = [
    await samplePairs(store, fit.tables, spectra),
    await samplePairs(store, heldOut.tables, MOST_HELD_OUT),
  ];
  if (!lessons || !fit.moments || fit.moments.count < LEAST_PAIRS.fit)
    throw await shortfall(store, job, plan, false, fit.moments?.count ?? 0);
  if (!test || test.day.length < LEAST_PAIRS.heldOut)
    throw await shortfall(store, job, plan, true, test?.day.length ?? 0);

  const product = findRadianceModel(job.product);
  const components = principalComponents(fit.moments, kept);
  const made = [
    RADIANCE_TRAINING_VERSION,
    findProduct(job.product).version,
    fit.tables,
    heldOut.tables,
    spectra,
    kept,
  ];
  const folder = `training/radiances/${keyOf(made)}`;
  const prepared: Prepared = {
    basis: {
      components,
      featureRange: product.features(lessons, components).map(rangeOf),
      targetRange: knownOf(product, lessons).map(rangeOf),
    },
    fit: `${folder}/fit.fields`,
    heldOut: `${folder}/held-out.fields`,
    fittedDays: fit.days,
    pixels: fit.moments.count,
    simulated: fit.simulated || heldOut.simulated,
  };
  await putColumns(store, prepared.fit, lessons);
  await putColumns(store, prepared.heldOut, test);
  await putRecord(store, `${folder}/prepared.json`, prepared);
  const { granules } = await reportOn(store, plan, (await loadOrbitPlan(store, { plan })).days);
  return { prepared: `${folder}/prepared.json`, report: await saveReport(store, granules) };
}

export async function loadRadianceData(store: Store, { job, prepared: key }: RadianceData) {
  const [prepared, product] = [
    await requireRecord<Prepared>(store, key),
    findRadianceModel(job.product),
  ];
  const { components, featureRange, targetRange } = prepared.basis;
  const examplesOf = (pairs: Pairs): Examples => ({
    features: scaledRows(product.features(pairs, components), featureRange),
    targets: scaledRows(knownOf(product, pairs), targetRange),
  });
  return { ...prepared, product, examplesOf, pairs: await getColumns<Pairs>(store, prepared.fit) };
}
