// One variable's trend over a record's map.
import { tilesAcross, tilesDown } from '@nearblue/core/grid';
import { periodsPerYear, type Period } from '@nearblue/core/periods';
import { BLOCK_LENGTH, chunksOf, periodsOf, type Cube, type StoredSpec } from '@nearblue/record';
import { seasonAxis } from '@nearblue/record/build';
import { rasterise, type Raster } from '@nearblue/reports/maps';
import { discoveryThreshold, LEAST_YEARS } from '@nearblue/science/trends';
import type { Store } from '@nearblue/store';
import { mapArray, type ArrayDescription } from '@nearblue/zarr';
import pMap from 'p-map';
import type { ChunkRequest, trendOfChunk } from './cells';
import { TREND_FLAGS, trendVariables } from './variables';
import { findingsOf, type Findings } from './findings';
import { scaleOf } from './scale';
import { assessSensors, hasDrift, isBrieflyTied, sensorWarnings } from './sensors';

const CHUNKS_AT_ONCE = 8;
const SIGNIFICANCE = 0.05;

export interface VariableTrend extends Findings {
  variable: string;
  product: string;
  /** Of its changes. Trends are for a decade. */
  units: string;
  cells: number;
  /** The cells whose p-value is under 0.05, the threshold that keeps false discoveries to that share, and the cells within it. */
  significant: number;
  fdrThreshold: number;
  discoveries: number;
  flagged: Record<string, number>;
}

export interface TrendRequest {
  record: string;
  variables: readonly string[];
  goodOnly: boolean;
  /** Does `trendOfChunk`, perhaps on another thread. */
  run: (request: ChunkRequest) => ReturnType<typeof trendOfChunk>;
  onProgress?: (variable: string, done: number, total: number) => void;
}

export interface Drawn {
  result: VariableTrend;
  raster: Raster;
  periods: readonly Period[];
  /** The map's mean in each period. */
  anomalies: readonly number[];
}

export async function trendOf(
  store: Store,
  spec: StoredSpec,
  own: { cube: Cube; merged?: Cube },
  variable: string,
  out: string,
  request: TrendRequest,
) {
  const { cube } = own;
  const { version } = cube;
  const units = String(
    version.variables.find(({ name }) => name === variable)?.attributes.units ?? '1',
  );
  const [scale, tiling, seasons] = [
    scaleOf(variable, units),
    chunksOf(version.grid),
    periodsPerYear(version.first),
  ];
  const assessment = await assessSensors(store, spec, own, variable, scale);
  const shared = {
    ...{ cube, variable, out, goodOnly: request.goodOnly, halfWidth: assessment.halfWidth },
    flags:
      (hasDrift(assessment) ? TREND_FLAGS.sensor_drift : 0) |
      (assessment.sensors.some(isBrieflyTied) ? TREND_FLAGS.short_overlap : 0),
    sensors: assessment.sensors.map(({ sensor, first, last }) => ({
      bit: 1 << version.sensors.indexOf(sensor),
      first,
      last,
    })),
  };
  const tiles = Array.from({ length: tilesAcross(tiling) * tilesDown(tiling) }, (_, tile) => tile);
  let done = 0;
  const run = (tile: number) =>
    request
      .run({ ...shared, tile })
      .finally(() => request.onProgress?.(variable, ++done, tiles.length));
  const chunks = await pMap(tiles, run, { concurrency: CHUNKS_AT_ONCE });

  const periods = periodsOf(version);
  const sum = (of: 'totals' | 'areas', at: number) =>
    chunks.reduce((total, chunk) => total + chunk[of][at], 0);
  const anomalies = periods.map((_, at) => sum('totals', at) / sum('areas', at));
  const p = new Float32Array(chunks.length * chunks[0].p.length);
  const flagged = Object.fromEntries(
    Object.keys(TREND_FLAGS)
      .slice(1)
      .map((name) => [name, 0]),
  );
  for (const [i, chunk] of chunks.entries()) {
    p.set(chunk.p, i * chunk.p.length);
    for (const [name, bit] of Object.entries(TREND_FLAGS).slice(1))
      for (const bits of chunk.flags) if (bits & bit) flagged[name]++;
  }
  const [fdrThreshold, within] = [
    discoveryThreshold(p, SIGNIFICANCE),
    (most: number) => p.reduce((count, one) => count + Number(one <= most), 0),
  ];
  const result: VariableTrend = {
    ...{
      variable,
      product: version.product,
      units: scale.units,
      cells: within(1),
      significant: within(SIGNIFICANCE),
    },
    ...{ fdrThreshold, discoveries: within(fdrThreshold), flagged },
    ...findingsOf(
      anomalies,
      periods.map(({ name }) => name),
      seasons,
      scale,
      assessment,
    ),
  };
  const warnings = [
    ...sensorWarnings(assessment, variable, scale),
    result.cells === 0 &&
      `no cell has ${variable} in ${LEAST_YEARS.result} years, which a trend needs`,
    flagged.short_record > 0 &&
      `${flagged.short_record} cells have ${variable} in under ${LEAST_YEARS.reliable} years, too few for the test to be trusted`,
    flagged.uneven_coverage > 0 &&
      `in ${flagged.uneven_coverage} cells, one sensor saw far fewer periods than another, which can pass for a trend in ${variable}`,
  ].filter((warning) => warning !== false);

  const { climatology, anomaly, ...flat } = trendVariables(variable, units);
  const chunk = [tiling.tileHeight, tiling.tileWidth];
  const maps: ArrayDescription[] = [
    ...Object.values(flat).map((one) => mapArray(one, version.grid, {}, chunk)),
    mapArray(climatology, version.grid, seasonAxis(version.first).dimensions, [seasons, ...chunk]),
    mapArray(anomaly, version.grid, { time: version.length }, [BLOCK_LENGTH, ...chunk]),
  ];
  maps[2].attributes.false_discovery_threshold = fdrThreshold;
  const raster = await rasterise(tiling, () => chunks.map(({ trend }, tile) => [tile, trend]));
  const drawn: Drawn = { result, raster, periods, anomalies: anomalies.map(scale.change) };
  return { drawn, warnings, maps, checksums: chunks.map(({ checksums }) => checksums) };
}
