// A period's report, beside its Zarr store: coverage, error against the standard maps, and stations.
import { VERSION } from '@nearblue/core/assets';
import { findRadianceModel } from '@nearblue/products';
import { errorCurves, samplePairs } from '@nearblue/validation/evaluation';
import { csvOf, isSimulated } from '@nearblue/insitu';
import {
  saveReport,
  versionFolder,
  zarrFolder,
  type Coverage,
  type DailyMaps,
  type ProductResult,
  type RadianceDays,
  type RadianceOutput,
} from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import { isoDate } from '@nearblue/core/periods';
import { pictureKey, titleOf } from '@nearblue/publish';
import {
  FORMAT_VERSION,
  keyOf,
  movePointer,
  putJson,
  putSealed,
  requireRecord,
  type Store,
} from '@nearblue/store';
import { coverageOf } from './coverage';
import { reportPage } from './page';
import type { RadianceReportJson } from './report-json';
import { compareStations } from './stations';
import { dayKey, loadDay, loadOrbitPlan } from './stored';
import { reportOn } from './verdict';

/** Raise it with any change to the figures or the page, so that stored reports are made again. */
const REPORT_VERSION = 1;
const MOST_PAIRS = 200_000;

async function investigate(
  store: Store,
  whole: RadianceOutput,
  input: RadianceDays,
  stations?: string,
) {
  const { job, days: asked } = await loadOrbitPlan(store, input);
  const product = findRadianceModel(job.product);
  const model = await modelsIn(store, whole.models)(product.name, whole.sensor);
  const { id, outputs, radiances } = model.card;
  const [days, fittedDays, tables]: [RadianceReportJson['days'], string[], string[]] = [[], [], []];
  for (const { map, collocation } of input.days) {
    const { day, pairs } = await loadDay(store, collocation);
    days.push({
      day: isoDate(day),
      ...(await coverageOf(store, map, whole.tiling)),
    });
    if (radiances?.fittedDays.includes(isoDate(day))) fittedDays.push(isoDate(day));
    else if (pairs) tables.push(pairs.table);
  }
  const mean = (which: keyof Coverage) =>
    days.reduce((sum, day) => sum + day[which], 0) / days.length;
  const { pixels, given } = await reportOn(store, input.plan, asked);
  const sample = await samplePairs(store, tables, MOST_PAIRS);
  const collocations = input.days.map(({ collocation }) => collocation);
  const compared = stations
    ? await compareStations(store, { job, product, model, days: collocations, stations })
    : undefined;
  const findings: RadianceReportJson = {
    formatVersion: FORMAT_VERSION,
    nearblueVersion: VERSION,
    simulated: whole.simulated || isSimulated(compared?.table ?? []),
    model: { id, outputs, radiances },
    pixels,
    fromCompanions: given,
    coverage: await coverageOf(store, whole, whole.tiling),
    dailyCoverage: { standard: mean('standard'), merged: mean('merged') },
    days,
    fittedDays,
    errors: sample ? await errorCurves(product, model, sample) : [],
    insitu: compared?.findings,
  };
  const title = titleOf({ ...whole, simulated: false });
  return {
    findings,
    table: compared?.table,
    html: await reportPage(title, findings, compared?.pairs ?? []),
  };
}

export async function reportRadiances(
  store: Store,
  output: RadianceOutput,
  input: RadianceDays,
  stations?: string,
): Promise<Pick<ProductResult, 'report' | 'validation' | 'dailyMaps'>> {
  const [folder, key] = [
    `${versionFolder(output)}/validation`,
    keyOf([REPORT_VERSION, input.days.map(({ collocation }) => dayKey(collocation)), stations]),
  ];
  const [html, json, matchups] = ['report.html', 'report.json', 'matchups.csv'].map(
    (name) => `${folder}/${key}/${name}`,
  );
  await putSealed(store, `${folder}/${key}`, async (store) => {
    const made = await investigate(store, output, input, stations);
    if (made.table) await store.put(matchups, Buffer.from(await csvOf(made.table)));
    await store.put(html, Buffer.from(made.html));
    await putJson(store, json, made.findings);
  });
  await movePointer(store, folder, key);
  const { coverage, dailyCoverage, insitu } = await requireRecord<RadianceReportJson>(store, json);
  const paths = { html: store.locate(html), json: store.locate(json) };
  const days = input.days.map(({ period, map }) => ({
    period,
    path: store.locate(zarrFolder(map)),
    picture: store.locate(pictureKey(map)),
  }));
  return {
    dailyMaps: await saveReport(store, { days } satisfies DailyMaps),
    report: { ...paths, coverage, dailyCoverage },
    validation: insitu && {
      ...paths,
      matchups: store.locate(matchups),
      stations: insitu.stations,
      matched: insitu.statuses.matched || 0,
    },
  };
}
