// A period's report, beside its Zarr store: coverage, error against the standard maps, and stations.
import { VERSION } from '@nearblue/core/assets';
import { findRadianceProduct } from '@nearblue/products';
import { errorCurves, samplePairs, type ErrorCurve } from '@nearblue/validation/evaluation';
import { csvOf, isSimulated } from '@nearblue/insitu';
import { loadPlan, versionFolder, type Coverage, type ProductResult } from '@nearblue/jobs';
import { modelsIn, type ModelCard } from '@nearblue/models';
import { isoDate } from '@nearblue/core/periods';
import { titleOf } from '@nearblue/publish';
import {
  FORMAT_VERSION,
  keyOf,
  movePointer,
  putJson,
  requireRecord,
  type Store,
} from '@nearblue/store';
import { coverageOf } from './coverage';
import { reportPage } from './page';
import { compareStations, type StationFindings } from './stations';
import { loadDay, loadOrbitPlan } from './stored';
import { reportOn } from './verdict';

/** Raise it with any change to the figures or the page, so that stored reports are made again. */
const REPORT_VERSION = 1;
const MOST_PAIRS = 200_000;

/** What `report.json` holds. A figure that is not defined is null there. */
export interface Findings {
  formatVersion: number;
  nearblueVersion: string;
  simulated: boolean;
  model: Pick<ModelCard, 'id' | 'outputs' | 'radiances'>;
  /** How many pixels were kept and left out, and which quantities some companion file gave. */
  pixels: Record<string, number>;
  fromCompanions: string[];
  coverage: Coverage;
  dailyCoverage: Coverage;
  days: (Coverage & { day: string })[];
  /** The days that the model was fitted to have no part in `errors`. */
  fittedDays: string[];
  errors: ErrorCurve[];
  insitu?: StationFindings;
}

export interface ReportInput {
  /** The plan of orbits, the keys of the days' records, and the plans of the maps, with the period's last. */
  plan: string;
  days: string[];
  plans: string[];
  stations?: string;
}

async function investigate(store: Store, input: ReportInput) {
  const { job, days: asked } = await loadOrbitPlan(store, input);
  const whole = await loadPlan(store, { plan: input.plans[input.plans.length - 1] });
  const product = findRadianceProduct(job.product);
  const model = await modelsIn(store, whole.outputs[0].models)(product.name, whole.sensor);
  const { id, outputs, radiances } = model.card;
  const [days, fittedDays, tables]: [Findings['days'], string[], string[]] = [[], [], []];
  for (const [d, key] of input.days.entries()) {
    const { day, pairs } = await loadDay(store, key);
    days.push({
      day: isoDate(day),
      ...(await coverageOf(store, await loadPlan(store, { plan: input.plans[d] }))),
    });
    if (radiances?.fittedDays.includes(isoDate(day))) fittedDays.push(isoDate(day));
    else if (pairs) tables.push(pairs.table);
  }
  const mean = (which: keyof Coverage) =>
    days.reduce((sum, day) => sum + day[which], 0) / days.length;
  const { pixels, given } = await reportOn(store, input.plan, asked);
  const sample = await samplePairs(store, tables, MOST_PAIRS);
  const { stations } = input;
  const compared = stations
    ? await compareStations(store, { job, product, model, days: input.days, stations })
    : undefined;
  const findings: Findings = {
    formatVersion: FORMAT_VERSION,
    nearblueVersion: VERSION,
    simulated: whole.simulated || isSimulated(compared?.table ?? []),
    model: { id, outputs, radiances },
    pixels,
    fromCompanions: given,
    coverage: await coverageOf(store, whole),
    dailyCoverage: { standard: mean('standard'), merged: mean('merged') },
    days,
    fittedDays,
    errors: sample ? await errorCurves(product, model, sample) : [],
    insitu: compared?.findings,
  };
  const title = titleOf({ ...whole, simulated: false }, whole.outputs[0]);
  return {
    findings,
    table: compared?.table,
    html: await reportPage(title, findings, compared?.pairs ?? []),
  };
}

export async function reportRadiances(
  store: Store,
  input: ReportInput,
): Promise<Pick<ProductResult, 'report' | 'validation'>> {
  const { outputs } = await loadPlan(store, { plan: input.plans[input.plans.length - 1] });
  const [folder, key] = [
    `${versionFolder(outputs[0])}/validation`,
    keyOf([REPORT_VERSION, input.days, input.stations]),
  ];
  const [html, json, matchups] = ['report.html', 'report.json', 'matchups.csv'].map(
    (name) => `${folder}/${key}/${name}`,
  );
  if ((await store.list(`${folder}/${key}`)).length < (input.stations ? 3 : 2)) {
    const made = await investigate(store, input);
    if (made.table) await store.put(matchups, Buffer.from(await csvOf(made.table)));
    await store.put(html, Buffer.from(made.html));
    await putJson(store, json, made.findings);
  }
  await movePointer(store, folder, key);
  const { coverage, dailyCoverage, insitu } = await requireRecord<Findings>(store, json);
  const paths = { html: store.locate(html), json: store.locate(json) };
  return {
    report: { ...paths, coverage, dailyCoverage },
    validation: insitu && {
      ...paths,
      matchups: store.locate(matchups),
      stations: insitu.stations,
      matched: insitu.statuses.matched || 0,
    },
  };
}
