// The sensitivity analysis as tables of text, and as a page.
import { ANCILLARY } from '@nearblue/product';
import {
  formatNumber,
  linesPlot,
  list,
  markup,
  page,
  table,
  type Content,
} from '@nearblue/reports';
import {
  BAND_NAMES,
  BANDS,
  type Band,
  type Panel,
  type Sensitivity,
  type Step,
  type VariedInput,
} from './sensitivity';

const titleOf = (input: VariedInput) => (input === 'sza' ? 'sun zenith' : ANCILLARY[input].title);

function signed(value: number): string {
  if (!Number.isFinite(value)) return formatNumber(value);
  const digits = Math.abs(value).toFixed(1);
  return Number(digits) === 0 ? digits : `${value < 0 ? '−' : '+'}${digits}`;
}

export function describePanel({ state, irradiance }: Panel): string[] {
  const { sunZenithDeg, ozoneDu, aot550, lwpGm2 } = state;
  return [
    `Sun at ${sunZenithDeg}°, ozone ${ozoneDu} DU, aerosol ${aot550}, ${lwpGm2 > 0 ? `liquid water ${lwpGm2} g m-2` : 'no cloud'}`,
    `${BAND_NAMES.map((band) => `${BANDS[band]} ${formatNumber(irradiance[band])}`).join(', ')} W m-2`,
  ];
}

/** A panel's steps by input: those of the atmosphere, and then any of the sun. */
function groupsOf({ steps }: Sensitivity, { name }: Panel): Step[][][] {
  const own = steps.filter(({ panel }) => panel === name);
  const series = [...new Set(own.map(({ input }) => input))].map((one) =>
    own.filter(({ input }) => input === one),
  );
  return [false, true]
    .map((sun) => series.filter(([{ input }]) => (input === 'sza') === sun))
    .filter(({ length }) => length > 0);
}

/** A panel's changes in percent. Each table has a row of headings, and two columns of words. */
export function sensitivityTables(result: Sensitivity, panel: Panel): string[][][] {
  return groupsOf(result, panel).map((series) => [
    [
      'input',
      'change in %',
      ...series[0].map(({ changePercent, value }) =>
        changePercent === undefined ? `${value}°` : `${signed(changePercent).slice(0, -2)}%`,
      ),
    ],
    ...series.flatMap((steps) =>
      BAND_NAMES.map((band) => [
        titleOf(steps[0].input),
        BANDS[band],
        ...steps.map(({ percent }) => signed(percent[band])),
      ]),
    ),
  ]);
}

const plotOf = (series: readonly Step[][], band: Band) =>
  linesPlot(
    BANDS[band],
    {
      x: series[0][0].input === 'sza' ? 'sun zenith (degrees)' : 'change of the input (%)',
      y: 'change of irradiance (%)',
    },
    series.map((steps) => ({
      name: titleOf(steps[0].input),
      points: steps.map(({ changePercent, value, percent }) => ({
        x: changePercent ?? value,
        y: percent[band],
      })),
    })),
  );

async function sectionOf(result: Sensitivity, panel: Panel): Promise<Content> {
  const [state, irradiance] = describePanel(panel);
  const tables = sensitivityTables(result, panel);
  const parts = groupsOf(result, panel).map(async (series, at) => {
    const plots = await Promise.all(BAND_NAMES.map((band) => plotOf(series, band)));
    return markup`<div class="plots">${plots}</div>${table(tables[at][0], tables[at].slice(1), 2)}`;
  });
  return markup`<h2>${state}</h2><p>${irradiance}.</p>${await Promise.all(parts)}`;
}

export async function sensitivityPage(result: Sensitivity): Promise<string> {
  return page('Sensitivity of UV at the surface', false, [
    markup`<p>One input changes at a time, as in section 4.2 of Li et al. 2015. The atmosphere is mid-latitude summer, the sun is at 1 AU, and the irradiance table is ${result.table}.</p>`,
    list(result.notes),
    await Promise.all(result.panels.map((panel) => sectionOf(result, panel))),
  ]);
}
