import { skillRows, type ErrorCurve } from '@nearblue/validation/evaluation';
import {
  formatNumber,
  linesPlot,
  markup,
  oneToOnePlot,
  page,
  table,
  type Html,
} from '@nearblue/reports';
import { thinned, type Pair } from '@nearblue/science/statistics';
import { countOf } from '@nearblue/core/text';
import type { RadianceReportJson } from './report-json';
import type { StationFindings } from './stations';

const MOST_POINTS = 2000;

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

function coverageSection({
  coverage,
  dailyCoverage,
  days,
  pixels,
  fromCompanions,
}: RadianceReportJson): Html {
  const row = (name: string, { standard, merged }: RadianceReportJson['coverage']) => [
    name,
    percent(standard),
    percent(merged),
    formatNumber(merged / standard),
  ];
  const headings = ['', 'Standard retrieval', 'Merged', 'Ratio'];
  const origin = (quantity: string) =>
    fromCompanions.includes(quantity)
      ? 'companion files, where an orbit has them'
      : 'the radiances';
  return markup`<h2>Coverage</h2><p>Shares of the sea's area with a value, before and after filling.</p>
${table(headings, [row('The whole period', coverage), row('A day, on average', dailyCoverage)])}
<details><summary>Each day</summary>${table(
    headings,
    days.map((day) => row(day.day, day)),
  )}</details>
<h2>Screening</h2><p>Cloud fraction is from ${origin('cloudFraction')}. The aerosol index is from ${origin('aerosolIndex')}.</p>
${table(
  ['Pixels', 'Number'],
  Object.entries(pixels).map(([reason, count]) => [reason, count.toLocaleString('en')]),
)}`;
}

async function curveSection(
  { against, bins }: ErrorCurve,
  variables: readonly string[],
): Promise<Html> {
  const plots = variables.map((variable, v) =>
    linesPlot(
      variable,
      { x: against, y: 'error' },
      (['bias', 'rmse'] as const).map((measure) => ({
        name: measure === 'rmse' ? 'RMSE' : measure,
        points: bins.map(({ from, to, skills }) => ({ x: (from + to) / 2, y: skills[v][measure] })),
      })),
    ),
  );
  const rows = bins.map(({ from, to, skills }) => [
    `${from} to ${to}`,
    skills[0].n,
    ...skills.map(({ rmse }) => formatNumber(rmse)),
  ]);
  return markup`<h3>Against ${against}</h3><div class="plots">${await Promise.all(plots)}</div>
<details><summary>RMSE in each range</summary>${table([against, 'N', ...variables], rows)}</details>`;
}

async function stationSection(
  { rule, stations, statuses, statistics }: StationFindings,
  pairs: readonly Pair[][],
): Promise<Html> {
  const plots = statistics.map(({ variable, units, ...fit }, v) =>
    oneToOnePlot({
      caption: variable,
      xLabel: `measured (${units})`,
      yLabel: 'from the radiances',
      points: thinned(pairs[v], MOST_POINTS).map(({ measured, estimated }) => ({
        x: measured,
        y: estimated,
      })),
      fit,
    }),
  );
  const rows = statistics.map(({ variable, n, rmsd, bias, r2, logRmsd, mapd }) => [
    variable,
    n,
    ...[rmsd, bias, r2, logRmsd, mapd].map(formatNumber),
  ]);
  return markup`<h2>Stations</h2><p>Each of ${countOf(stations, 'station')} takes the nearest screened pixel of its day within ${rule.maxKm} km, with the sun under ${rule.maxSunZenithDeg}° and the view under ${rule.maxViewZenithDeg}° from the zenith.</p>
${table(['Status', 'Stations'], Object.entries(statuses))}
${rows.length > 0 && table(['', 'N', 'RMSD', 'Bias', 'r²', 'RMSD of log10', 'MAPD %'], rows)}<div class="plots">${await Promise.all(plots)}</div>`;
}

export async function reportPage(
  title: string,
  findings: RadianceReportJson,
  pairs: readonly Pair[][],
): Promise<string> {
  const { model, errors, fittedDays, insitu } = findings;
  const [headings, ...scores] = skillRows(model);
  const curves = await Promise.all(errors.map((curve) => curveSection(curve, model.outputs ?? [])));
  return page(
    title,
    findings.simulated,
    markup`${coverageSection(findings)}
<h2>The model</h2><p>${model.id}, on ${model.radiances?.heldOut}, which it was not fitted to. The linear regression has the same inputs and training pixels.</p>${table(headings, scores, 2)}
<h2>Error in this period</h2><p>Pixels from the radiances, less the standard retrieval over their footprints: the day's, or else its 8 days'.
${fittedDays.length > 0 && `The ${countOf(fittedDays.length, 'day')} that the model was fitted to are left out.`} ${errors.length === 0 && 'No pixel can be compared.'}</p>${curves}
${insitu && (await stationSection(insitu, pairs))}`,
  );
}
