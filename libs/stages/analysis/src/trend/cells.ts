// The trends of the cells of one chunk.
import { tilesAcross, tileSize } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { periodsPerYear } from '@nearblue/core/periods';
import { FLAGS } from '@nearblue/product';
import {
  BLOCK_LENGTH,
  blockCount,
  periodsOf,
  seasonOf,
  viewOf,
  zarrOf,
  type Cube,
} from '@nearblue/record';
import { cellsOf } from '@nearblue/retrieval';
import { anomaliesOf, LEAST_YEARS, seasonalTrend } from '@nearblue/science/trends';
import { recording, type Checksums, type Store } from '@nearblue/store';
import {
  chunkName,
  emptyChunk,
  encodeChunk,
  holdsData,
  round,
  type TileValues,
} from '@nearblue/zarr';
import { openIn } from '../products';
import { areasOf, seriesIn, stacksOf, type Stack } from '../stack';
import { perDecade, scaleOf, type Scale } from './scale';
import { TREND_FLAGS, trendVariables } from './variables';

const MOST_DOUBTFUL_SHARE = 0.1;
/** Two sensors' shares of observed periods differ if by this much, and by so many standard errors. */
const UNEVEN = { share: 0.15, errors: 3.5 };

/** A thread's chunks share the lists of checksums. */
const stacks = memo<Stack[]>({ most: 1, forMs: 60_000 });

export interface ChunkRequest {
  cube: Cube;
  variable: string;
  tile: number;
  goodOnly: boolean;
  /** The folder of the result. */
  out: string;
  /** What the sensors add to each interval, and to each cell's flags. */
  halfWidth: number;
  flags: number;
  /** Each sensor's bit, and the places of its first period and its last. */
  sensors: { bit: number; first: number; last: number }[];
}

/** Whether one sensor saw the cell in far fewer of its periods than another did. Missed periods may be the cloudy or dark ones. */
function isUneven(bits: Float32Array, sensors: ChunkRequest['sensors']): boolean {
  const shares = sensors.map(({ bit, first, last }) => {
    let seen = 0;
    for (let at = first; at <= last; at++) if (bits[at] & bit) seen++;
    return { share: seen / (last - first + 1), count: last - first + 1 };
  });
  return shares.some((a) =>
    shares.some((b) => {
      const both = (a.share * a.count + b.share * b.count) / (a.count + b.count);
      return (
        a.share - b.share >
        Math.max(
          UNEVEN.share,
          UNEVEN.errors * Math.sqrt(both * (1 - both) * (1 / a.count + 1 / b.count)),
        )
      );
    }),
  );
}

/** A cell's series on its scale, less the values that are left out, and the flags that its values give the trend. */
function screened(values: Float32Array, flags: Float32Array, { to }: Scale, goodOnly: boolean) {
  const series = new Float64Array(values.length).fill(NaN);
  let [count, doubtful, raised] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) continue;
    if (flags[at] & FLAGS.uncalibrated) raised = TREND_FLAGS.uncalibrated;
    else if (!(goodOnly && flags[at]))
      [series[at], count, doubtful] = [to(values[at]), count + 1, doubtful + Number(flags[at] > 0)];
  }
  return {
    series,
    raised: raised | (doubtful > MOST_DOUBTFUL_SHARE * count ? TREND_FLAGS.doubtful_values : 0),
  };
}

/** Gives its checksums, and for each period the sum of its anomalies and of the areas that have one. */
export async function trendOfChunk(store: Store, request: ChunkRequest) {
  const { cube, variable, tile, out } = request;
  const [stack] = await stacks(`${store.locate(out)} ${variable}`, async () => {
    const opened = await openIn(await viewOf(store, cube), zarrOf(cube.folder));
    return stacksOf(opened ? [opened] : []);
  });
  const [
    {
      tiling,
      periods: { length },
    },
    units,
  ] = [stack, stack.variables.get(variable) ?? ''];
  const [cells, size, scale, seasons] = [
    cellsOf(tiling, tile),
    tileSize(tiling),
    scaleOf(variable, units),
    periodsPerYear(cube.version.first),
  ];
  const [values, flags, bits] = [
    await seriesIn(stack, variable, tile, cells),
    await seriesIn(stack, 'flags', tile, cells),
    await seriesIn(stack, 'sensors', tile, cells),
  ];
  const [variables, start] = [
    trendVariables(variable, units),
    seasonOf(periodsOf({ ...cube.version, length: 1 })[0]),
  ];
  const layers = {
    trend: 1,
    unc: 1,
    p: 1,
    flags: 1,
    climatology: seasons,
    anomaly: blockCount(cube.version) * BLOCK_LENGTH,
  };
  const names = Object.keys(layers) as (keyof typeof layers)[];
  const maps = Object.fromEntries(
    names.map((name) => [name, emptyChunk(variables[name], layers[name] * size)]),
  ) as Record<keyof typeof layers, TileValues>;
  const [totals, areas, weights] = [
    new Float64Array(length),
    new Float64Array(length),
    areasOf(tiling, tile, cells),
  ];

  for (const [i, cell] of cells.entries()) {
    const own = (all: Float32Array) => all.subarray(i * length, (i + 1) * length);
    if (own(values).every(Number.isNaN)) continue;
    const { series, raised } = screened(own(values), own(flags), scale, request.goodOnly);
    const { climatology, anomalies } = anomaliesOf(series, seasons);
    for (let g = 0; g < seasons; g++)
      maps.climatology[((start + g) % seasons) * size + cell] = scale.from(climatology[g]);
    for (let at = 0; at < length; at++) {
      if (Number.isNaN(anomalies[at])) continue;
      maps.anomaly[at * size + cell] = scale.change(anomalies[at]);
      totals[at] += weights[i] * anomalies[at];
      areas[at] += weights[i];
    }
    const found = seasonalTrend(series, seasons);
    maps.flags[cell] = TREND_FLAGS.no_trend | raised;
    if (!found) continue;
    const { trend, unc } = perDecade(
      scale,
      found.slope,
      Math.hypot(found.halfWidth, request.halfWidth),
    );
    [maps.trend[cell], maps.unc[cell], maps.p[cell]] = [trend, unc, found.p];
    maps.flags[cell] =
      request.flags |
      raised |
      (found.years < LEAST_YEARS.reliable ? TREND_FLAGS.short_record : 0) |
      (isUneven(own(bits), request.sensors) ? TREND_FLAGS.uneven_coverage : 0);
  }

  const checksums: Checksums = {};
  const [noting, across] = [recording(store, out, checksums), tilesAcross(tiling)];
  for (const name of names) {
    const depth = name === 'anomaly' ? BLOCK_LENGTH : layers[name];
    for (let first = 0; first < layers[name]; first += depth) {
      const chunk = maps[name].subarray(first * size, (first + depth) * size);
      if (!holdsData(chunk, variables[name])) continue;
      if (name === 'anomaly' && chunk instanceof Float32Array) round(chunk, scale.units);
      const index = [
        ...(name === 'anomaly' || name === 'climatology' ? [first / depth] : []),
        Math.floor(tile / across),
        tile % across,
      ];
      await noting.put(
        `${zarrOf(out)}/${chunkName(variables[name].name, index)}`,
        await encodeChunk(chunk, variables[name].type),
      );
    }
  }
  return {
    checksums,
    totals,
    areas,
    trend: maps.trend,
    p: maps.p as Float32Array,
    flags: maps.flags,
  };
}
