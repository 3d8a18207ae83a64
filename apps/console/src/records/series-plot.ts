// A series over time, with a bar below it for each sensor's periods.
import type { RecordSeries } from '@nearblue/jobs/api';
import * as Plot from '@observablehq/plot';
import { typeset } from '../format';

export function sensorYears({ rows }: RecordSeries) {
  return [...new Set(rows.flatMap(({ sensors }) => sensors))].map((sensor) => {
    const own = rows.filter(({ sensors }) => sensors.includes(sensor));
    const [first, last] = [own[0], own[own.length - 1]].map(({ time }) => time.slice(0, 4));
    return { sensor, first, last, own };
  });
}

export function seriesPlot(
  series: RecordSeries,
  anomalies: boolean,
  rem: number,
): Plot.PlotOptions {
  const { rows, variable } = series;
  const [y, units] = anomalies
    ? (['anomaly', series.changeUnits] as const)
    : (['value', series.units] as const);
  const x = ({ time }: { time: string }) => new Date(time);
  const halfMs =
    (Date.parse(rows[rows.length - 1].time) - Date.parse(rows[0].time)) /
    (2 * rows.length - 2 || 1);
  const sensors = sensorYears(series);
  const step = Math.min(0.95, 6 / sensors.length) * rem;
  const bars = sensors.flatMap(({ sensor, own }, i) => {
    const below = { frameAnchor: 'bottom', dy: 2 * rem + i * step } as const;
    return [
      Plot.text([sensor], {
        ...below,
        frameAnchor: 'bottom-left',
        textAnchor: 'end',
        lineAnchor: 'middle',
        dx: -6,
      }),
      Plot.ruleY(own, {
        ...{ y: null, dy: below.dy, stroke: 'var(--edge)', strokeWidth: step / 2 },
        x1: ({ time }: { time: string }) => new Date(Date.parse(time) - 1.05 * halfMs),
        x2: ({ time }: { time: string }) => new Date(Date.parse(time) + 1.05 * halfMs),
        // A rule with no y lies along the middle of its frame.
        render(index, scales, values, frame, context, next) {
          const marginTop = frame.height - frame.marginBottom;
          return next?.(index, scales, values, { ...frame, marginTop }, context) ?? null;
        },
      }),
    ];
  });
  const flagged = rows.filter(
    ({ doubtful, value }) => value !== null && 2 * doubtful >= series.cells,
  );
  return {
    ...{
      marginLeft: 6.5 * rem,
      marginTop: 1.6 * rem,
      marginBottom: 1.8 * rem + sensors.length * step,
    },
    x: { type: 'utc', label: null },
    y: {
      label: `${variable}${anomalies ? ' anomaly' : ''}${units === '1' ? '' : `, ${typeset(units)}`}${flagged.length > 0 ? ' (× is flagged)' : ''}`,
      ...{ labelArrow: false, grid: true, nice: true, ticks: 4 },
    },
    marks: [
      Plot.line(rows, { x, y, stroke: 'var(--accent)', strokeWidth: 1.2 }),
      Plot.dot(rows, { x, y, fill: 'var(--accent)', r: 1.5 }),
      Plot.dot(flagged, { x, y, stroke: 'var(--failed)', symbol: 'times' }),
      anomalies
        ? Plot.line(rows, { x, y: 'fitted', stroke: 'var(--stale)', strokeWidth: 2 })
        : null,
      ...bars,
    ],
  };
}
