import { VERSION } from '@nearblue/core/assets';
import {
  isSimulated,
  numbersIn,
  textsIn,
  type Frame,
  type Stations,
  type TableSummary,
} from '@nearblue/insitu';
import type { Protocol } from '@nearblue/jobs';
import type { Marker } from '@nearblue/reports/maps';
import { modelIds, wantedOf } from '@nearblue/products';
import { agreementOf, tally, type Agreement } from '@nearblue/science/statistics';
import { FORMAT_VERSION } from '@nearblue/store';
import { comparisonsIn, type Compared, type Comparing, type Comparison } from './pairs';

export interface Statistics extends Compared, Agreement {
  /** The share of the measurements that lie within the estimate's uncertainty, where it has one. */
  coverage?: number;
  /** By the optical water type of the measured spectrum, where it has one. */
  waterTypes: (Agreement & { waterType: number })[];
}

/** What the JSON report holds. A figure that is not defined is null there. */
export interface Validation {
  formatVersion: number;
  nearblueVersion: string;
  simulated: boolean;
  inputs: (TableSummary & { sensor: string; models: Record<string, string> })[];
  /** The stations that were looked at, and those of them in any statistic. */
  stations: number;
  used: number;
  /** For matchups, how many stations have each status; and their protocol, where it is known. */
  matchups?: Record<string, number>;
  protocol?: Protocol;
  /** The matches to a map, to which no time limit applied, if there are any. */
  mapMatchups?: number;
  statistics: Statistics[];
}

/** A validation, with what its plots need. */
export interface Findings {
  validation: Validation;
  comparisons: Comparison[];
  markers: Marker[];
  /** What was estimated, but has no measurement to compare with. */
  unmeasured: string[];
}

function statisticsOf({ pairs, ...compared }: Comparison): Statistics {
  const types = [...new Set(pairs.flatMap(({ waterType }) => waterType ?? []))].sort(
    (a, b) => a - b,
  );
  const within = pairs.filter(
    ({ measured, estimated, unc = 0 }) => Math.abs(estimated - measured) <= unc,
  );
  return {
    ...compared,
    ...agreementOf(pairs),
    ...(pairs.every(({ unc }) => unc) && { coverage: within.length / pairs.length }),
    waterTypes: types.map((waterType) => ({
      waterType,
      ...agreementOf(pairs.filter((pair) => pair.waterType === waterType)),
    })),
  };
}

/** Only a swath has a time, so this holds for a table whose protocol does not mention maps too. */
function countMapMatchups(frame: Frame): number {
  if (!frame.some(({ name }) => name === 'sat_time')) return 0;
  const times = textsIn(frame, 'sat_time');
  return textsIn(frame, 'matchup_status').filter(
    (status, row) => status === 'matched' && !times[row],
  ).length;
}

/** Pools the files' comparisons, or those of them that are `wanted`. */
export async function validateStations(
  files: readonly Stations[],
  comparing: Comparing,
  wanted: (compared: Compared) => boolean = () => true,
): Promise<Findings> {
  const pooled = new Map<string, Comparison>();
  const [inputs, markers] = [[] as Validation['inputs'], [] as Marker[]];
  for (const { summary, frame } of files) {
    const { sensor, comparisons } = await comparisonsIn(frame, comparing);
    const used = new Set<number>();
    for (const comparison of comparisons.filter(wanted)) {
      const { from, product, variable, pairs } = comparison;
      const key = [from, product, variable].join();
      pooled.set(key, { ...comparison, pairs: (pooled.get(key)?.pairs ?? []).concat(pairs) });
      for (const { row } of pairs) used.add(row);
    }
    const lons = numbersIn(frame, 'lon');
    numbersIn(frame, 'lat').forEach((lat, row) =>
      markers.push({ lat, lon: lons[row], used: used.has(row) }),
    );
    inputs.push({
      ...summary,
      sensor,
      models: await modelIds(wantedOf(comparing.products, comparing), sensor, comparing.models),
    });
  }
  const comparisons = [...pooled.values()].filter(({ pairs }) => pairs.length > 0);
  const statuses = tally(
    files.flatMap(({ frame }) => textsIn(frame, 'matchup_status').filter(Boolean)),
  );
  return {
    validation: {
      formatVersion: FORMAT_VERSION,
      nearblueVersion: VERSION,
      simulated: files.some(({ frame }) => isSimulated(frame)),
      inputs,
      stations: markers.length,
      used: markers.filter(({ used }) => used).length,
      matchups: statuses.length > 0 ? Object.fromEntries(statuses) : undefined,
      mapMatchups: files.reduce((sum, { frame }) => sum + countMapMatchups(frame), 0) || undefined,
      statistics: comparisons.map(statisticsOf),
    },
    comparisons,
    markers: markers.filter(({ lat, lon }) => !Number.isNaN(lat + lon)),
    unmeasured: [
      ...new Set(
        [...pooled.values()]
          .filter(({ pairs }) => pairs.length === 0)
          .map(({ variable }) => variable),
      ),
    ],
  };
}
