// The whole series of one cell or one region of a record, for the console.
import { InputError } from '@nearblue/core/errors';
import { stepDeg } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { csvOf, textColumn } from '@nearblue/insitu';
import type { RecordSeries } from '@nearblue/jobs/api';
import { publishedContent, publishedCubes, requireSpec } from '@nearblue/record';
import { quantile } from '@nearblue/science/statistics';
import { LEAST_YEARS } from '@nearblue/science/trends';
import type { Store } from '@nearblue/store';
import { openIn } from '../products';
import { seriesIn, stacksOf, type Stack } from '../stack';
import { scaleOf, type Scale } from '../trend/scale';
import { assessSensors, sensorWarnings, type SensorAssessment } from '../trend/sensors';
import { cubesFor } from '../trend/trend';
import type { Region } from './geojson';
import { cellsWithin } from './places';
import { seriesOfRegions } from './regions';

/** Cells times periods, in the box around a region. These take some seconds. */
const MOST_VALUES = 50e6;
const DECADE_MS = 3652.425 * 86_400_000;

const assessments = memo<SensorAssessment>({ most: 8, forMs: 600_000 });

interface PlaceRequest {
  record: string;
  variable: string;
  region: Region;
  keepDoubtful: boolean;
}

function requireSmall({ tiling, periods }: Stack, { polygons }: Region): void {
  const { width, height } = tiling.grid;
  const [across, down] = [0, 1].map((axis) => {
    const degrees = polygons.flat(2).map((point) => point[axis]);
    return (Math.max(...degrees) - Math.min(...degrees)) / stepDeg(tiling.grid);
  });
  if (Math.min(across, width) * Math.min(down, height) * periods.length > MOST_VALUES)
    throw new InputError(
      `That region is over the console's limit of ${MOST_VALUES / 1e6} million values. Draw a smaller one, or use "nearblue extract --regions".`,
    );
}

/** For each period, the sensors that made any of some cells. */
async function sensorsIn(stack: Stack, within: Map<number, number[]>, sensors: readonly string[]) {
  const bits = new Uint32Array(stack.periods.length);
  for (const [tile, cells] of within)
    (await seriesIn(stack, 'sensors', tile, cells)).forEach((own, i) => {
      bits[i % bits.length] |= own;
    });
  return Array.from(bits, (own) => sensors.filter((_, place) => own & (1 << place)));
}

/** The line of a decade's trend that leaves half of the anomalies on either side. */
function lineThrough(timesMs: number[], anomalies: number[], trend: number, scale: Scale) {
  const line = timesMs.map((ms) => (scale.fromChange(trend) * (ms - timesMs[0])) / DECADE_MS);
  const gaps = anomalies.map((anomaly, at) => scale.fromChange(anomaly) - line[at]);
  const offset = quantile(Float64Array.from(gaps.filter(Number.isFinite)).sort(), 0.5);
  return line.map((value) => scale.change(value + offset));
}

/** Its table is that of `extract --regions`, with each period's sensors. */
export async function seriesOfPlace(
  store: Store,
  { record, variable, region, keepDoubtful }: PlaceRequest,
): Promise<{ series: RecordSeries; csv: string }> {
  const [spec, all] = [await requireSpec(store, record), await publishedCubes(store, record)];
  const cubes = cubesFor(all, variable);
  const opened = cubes && (await openIn(store, cubes.cube.folder));
  if (!opened) throw new InputError(`The record ${record} has no ${variable}. Choose another.`);
  const [stack] = await stacksOf([opened]);
  requireSmall(stack, region);
  const within = cellsWithin(stack.tiling, region);
  if (within.size === 0)
    throw new InputError('That region holds the centre of no cell. Draw a larger one, or pin one.');

  const units = stack.variables.get(variable) ?? '';
  const scale = scaleOf(variable, units);
  const warnings: string[] = [];
  const { columns, trends } = await seriesOfRegions([{ stack, variables: [variable] }], [region], {
    keepDoubtful,
    async halfWidthOf() {
      const assessment = await assessments(`${publishedContent(all)} ${variable}`, () =>
        assessSensors(store, spec, cubes, variable, scale),
      );
      warnings.push(...sensorWarnings(assessment, variable, scale));
      return assessment.halfWidth;
    },
  });
  const [{ trend, unc, p, years }] = trends;
  if (years > 0 && years < LEAST_YEARS.reliable)
    warnings.push(`under ${LEAST_YEARS.reliable} years are too few for the test to be trusted`);

  const [times, values, anomalies, doubtful] = [
    ...['time', variable, `${variable}_anomaly`, `${variable}_doubtful`],
  ].map((wanted) => Array.from(columns.find(({ name }) => name === wanted)?.cells ?? [], Number));
  const fitted = lineThrough(times, anomalies, trend, scale);
  const sensors = await sensorsIn(stack, within, cubes.cube.version.sensors);
  const orNull = (value: number) => (Number.isFinite(value) ? value : null);
  const joined = sensors.map((names) => names.join(' '));
  return {
    csv: await csvOf([...columns, textColumn('sensors', joined)]),
    series: {
      ...{ variable, units, changeUnits: scale.units, simulated: stack.simulated, warnings },
      cells: [...within.values()].reduce((sum, { length }) => sum + length, 0),
      trend: years > 0 ? { trend, unc, p, years } : undefined,
      rows: stack.periods.map(({ name }, at) => ({
        ...{ period: name, time: new Date(times[at]).toISOString(), value: orNull(values[at]) },
        ...{ anomaly: orNull(anomalies[at]), fitted: orNull(fitted[at]) },
        ...{ doubtful: doubtful[at], sensors: sensors[at] },
      })),
    },
  };
}
