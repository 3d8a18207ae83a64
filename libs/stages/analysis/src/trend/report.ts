// The page of a record's trends.
import { DAY_MS, extentOf } from '@nearblue/core/periods';
import {
  formatNumber,
  list,
  markup,
  page,
  picture,
  seriesPlot,
  table,
  type Content,
} from '@nearblue/reports';
import { drawQuicklook } from '@nearblue/reports/maps';
import type { Slope } from './findings';
import type { Drawn, VariableTrend } from './map';

export interface Trends {
  formatVersion: number;
  record: string;
  period: string;
  simulated: boolean;
  variables: VariableTrend[];
  warnings: string[];
}

export const formatSlope = ({ trend, unc }: Pick<Slope, 'trend' | 'unc'>) =>
  Number.isFinite(trend) ? `${formatNumber(trend)} ± ${formatNumber(unc)}` : formatNumber(NaN);

function ofSensors({ variable, units, sensors, steps, drift412 }: VariableTrend): Content {
  if (sensors.length === 0) return false;
  const bands = Object.keys(sensors[0].offsets);
  const offsets = sensors.map((one) => [
    ...[
      one.sensor,
      one.period,
      one.tiedTo ?? (Number.isNaN(one.offset) ? 'none' : 'the reference'),
      formatNumber(one.overlapYears),
    ],
    ...bands.map((band) => formatNumber(one.offsets[band])),
    formatSlope({ trend: one.offset, unc: one.offsetUnc }),
  ]);
  const drifts = sensors.map(({ sensor, own, drift }) => [
    sensor,
    formatSlope(own),
    drift ? formatSlope(drift) : formatNumber(NaN),
    drift?.significant ? 'yes' : '',
  ]);
  const changes = steps.map(({ period, sensor, event, step, withWeather }) => [
    period,
    `${sensor} ${event}`,
    formatNumber(step),
    formatNumber(withWeather),
  ]);
  return markup`<h3>Each sensor's offset</h3>
<p>What was added to each band, as a mean over the map and the year: in percent, and for the red band in sr-1. The last column is what that did to ${variable}.</p>
${table(['Sensor', 'Periods', 'Tied to', 'Years of overlap', ...bands, `${variable} (${units})`], offsets, 3)}
${
  changes.length > 0 &&
  markup`<h3>The step that remains at each change of sensor</h3>
<p>The step is how far that sensor moves the merged value in the year next to the change, so the weather cancels. It needs an overlap. The last column compares the two years on either side, and holds their weather and any trend.</p>
${table(['From', 'Change', `Step (${units})`, `With the weather (${units})`], changes, 2)}`
}
<h3>Drift</h3>
${table(['Sensor', `Its own trend (${units} a decade)`, 'Its drift from the others', 'Significant'], drifts)}
${Number.isFinite(drift412) && markup`<p>A drift of ${formatNumber(drift412)}% a decade in ${bands[0]}, the band at about 412 nm, would explain the whole trend. A drift that all the sensors share, or the reference's while it is alone, cannot be seen from the record.</p>`}`;
}

async function sectionOf({ result, periods, anomalies }: Drawn, map: Uint8Array): Promise<Content> {
  const { variable, units, region, cells, significant, fdrThreshold, discoveries, flagged } =
    result;
  const points = periods.map((period, at) => {
    const [{ first, last }, middle] = [extentOf(period), anomalies[at]];
    return { time: new Date(((first + last + 1) / 2) * DAY_MS), low: middle, middle, high: middle };
  });
  const flags = Object.entries(flagged).flatMap(([name, count]) =>
    count > 0 ? `${count.toLocaleString('en')} cells are flagged ${name}.` : [],
  );
  return markup`<h2>${variable}</h2>
<p>Over the whole map, the trend is <strong>${formatSlope(region)} ${units} a decade</strong> (95% interval), with p = ${formatNumber(region.p)}.
Of ${cells.toLocaleString('en')} cells, ${significant.toLocaleString('en')} have p under 0.05, and chance alone would give a twentieth.
To keep false discoveries to 5%, take p up to ${formatNumber(fdrThreshold)}, which leaves ${discoveries.toLocaleString('en')}.</p>
${list(flags)}${picture(map, `The trend of ${variable}`)}
${anomalies.some(Number.isFinite) && (await seriesPlot(`Anomaly (${units})`, [{ name: 'Mean over the map, weighted by area', points }]))}
${ofSensors(result)}`;
}

export async function trendPage(
  { record, period, simulated, warnings }: Trends,
  drawn: readonly Drawn[],
) {
  const [pictures, sections] = [[] as Uint8Array[], [] as Content[]];
  for (const one of drawn) {
    const { variable, units } = one.result;
    const caption = {
      title: `Trend of ${variable}`,
      subtitle: `${record}  ·  ${period}`,
      legend: `${units} a decade`,
      simulated,
    };
    const map = await drawQuicklook(one.raster, { ...caption, scale: 'diverging' });
    pictures.push(map);
    sections.push(await sectionOf(one, map));
  }
  const method = markup`<p>${period}. Slopes are seasonal Sen slopes, and the test is the seasonal Kendall test with the covariance between seasons. Intervals include the errors of the sensors' offsets.</p>`;
  return {
    pictures,
    html: page(`Trends of ${record}`, simulated, [method, list(warnings), sections]),
  };
}
