// What a record's sensors may have put into a variable's trend. Figures are on the variable's scale,
// for the whole map, and slopes are for a year.
import { periodsPerYear } from '@nearblue/core/periods';
import {
  bandsOf,
  BLOCK_LENGTH,
  blockCount,
  offsetsFolder,
  periodsOf,
  readInputs,
  readOffsetSummary,
  requireBlock,
  type Cube,
  type StoredSpec,
} from '@nearblue/record';
import type { Agreement } from '@nearblue/science/merging';
import { meanAndSd } from '@nearblue/science/statistics';
import { leastSquaresTrend } from '@nearblue/science/trends';
import type { Store } from '@nearblue/store';
import type { Scale } from './scale';
import { sensitivityTo } from './sensitivity';

/** Fewer years of overlap cannot tell a drift from a season's weather. */
const LEAST_OVERLAP_YEARS = 3;
/** A drift counts if it is this many standard errors, and this large in the ratios behind it. */
const DRIFT = { errors: 3.5, leastRatioPerYear: 1e-4 };

export interface SensorFindings {
  sensor: string;
  /** The places of its first period and its last. */
  first: number;
  last: number;
  tiedTo?: string;
  overlapYears: number;
  /** By band, and then in the variable with its standard error. */
  offsets: number[];
  offset: number;
  offsetError: number;
  /** Its difference from the other sensors, through their overlap. */
  drift?: { slope: number; halfWidth: number; significant: boolean };
  /** For each period: how far it lies from the merged value, and how far it moves that. NaN where it is alone. */
  residuals: number[];
  effects: number[];
}

export interface SensorAssessment {
  bands: ReturnType<typeof bandsOf>;
  sensitivity: number[];
  sensors: SensorFindings[];
  /** What the offsets' errors and any drift add to a slope's 95% interval. */
  halfWidth: number;
}

const dot = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

export async function assessSensors(
  store: Store,
  spec: StoredSpec,
  cubes: { cube: Cube; merged?: Cube },
  variable: string,
  scale: Scale,
): Promise<SensorAssessment> {
  const { cube, merged } = cubes;
  if (!merged) return { bands: [], sensitivity: [], sensors: [], halfWidth: 0 };
  const { subject = '', sensors: names, offsets: keys, reference } = cube.version;
  const [bands, seasons, periods] = [
    bandsOf({ ...spec, reference }, subject),
    periodsPerYear(cube.version.first),
    periodsOf(cube.version),
  ];
  const sensitivity = await sensitivityTo(
    store,
    { ...spec, reference },
    { cube, merged },
    variable,
    scale,
  );
  const [agreements, present] = [[] as (Agreement[] | undefined)[], new Set<string>()];
  for (let block = 0; block < blockCount(merged.version); block++) {
    for (const [at, own] of (await requireBlock(store, merged, block)).agreements?.entries() ?? [])
      agreements[block * BLOCK_LENGTH + at] = own;
    for (const sums of (await readInputs(store, spec, block))?.sums ?? [])
      if (sums.subject === subject) present.add(`${sums.sensor} ${sums.period}`);
  }
  const flies = names.map((sensor) =>
    periods.map(({ name }) => Number(present.has(`${sensor} ${name}`))),
  );

  const sensors: SensorFindings[] = [];
  let variance = 0;
  for (const [place, sensor] of names.entries()) {
    if (!flies[place].includes(1)) continue;
    const between = (a: 'own' | 'merged', b: 'others' | 'merged') =>
      periods.map((_, at) => {
        const sums = agreements[at]?.at(place);
        if (!sums?.cells) return NaN;
        return dot(
          sensitivity,
          bands.map(({ kind }, band) =>
            kind === 'ratio'
              ? Math.log(sums[a][band] / sums[b][band])
              : (sums[a][band] - sums[b][band]) / sums.cells,
          ),
        );
      });
    const differences = between('own', 'others');
    const shared = differences.filter((value) => !Number.isNaN(value));
    const key = keys[sensor];
    const summary =
      key === undefined ? undefined : await readOffsetSummary(store, offsetsFolder(spec.name, key));
    const offsets =
      summary?.means.map((mean) => mean ?? NaN) ??
      bands.map(() => (sensor === reference ? 0 : NaN));
    // A cell's own noise, and what the whole map shares from one period to the next.
    const ofCell = Math.hypot(
      ...(summary?.errors.map((error, band) => (error ?? 0) * sensitivity[band]) ?? []),
    );
    const offsetError = summary
      ? Math.hypot(ofCell, meanAndSd(shared).sd / Math.sqrt(summary.periods) || 0)
      : 0;
    const share = flies[place].map(
      (own, at) => own / flies.reduce((count, other) => count + other[at], 0),
    );
    variance += (offsetError * (leastSquaresTrend(share, seasons)?.slope ?? 0)) ** 2;

    const fitted =
      shared.length >= LEAST_OVERLAP_YEARS * seasons
        ? leastSquaresTrend(differences, seasons)
        : undefined;
    const least =
      DRIFT.leastRatioPerYear *
      Math.hypot(...sensitivity.filter((_, band) => bands[band].kind === 'ratio'));
    sensors.push({
      ...{
        sensor,
        first: flies[place].indexOf(1),
        last: flies[place].lastIndexOf(1),
        tiedTo: summary?.reference,
      },
      overlapYears: (summary?.periods ?? shared.length) / seasons,
      ...{ offsets, offset: dot(offsets, sensitivity), offsetError },
      drift: fitted && {
        slope: fitted.slope,
        halfWidth: 1.96 * fitted.error,
        significant: Math.abs(fitted.slope) > Math.max(DRIFT.errors * fitted.error, least),
      },
      residuals: between('own', 'merged'),
      effects: between('merged', 'others'),
    });
  }
  // Which of two sensors drifts cannot be known, so all of it may be in the record.
  const drift = Math.max(
    0,
    ...sensors.map(({ drift: own }) => (own?.significant ? Math.abs(own.slope) : 0)),
  );
  return { bands, sensitivity, sensors, halfWidth: 1.96 * Math.sqrt(variance) + drift };
}

export const hasDrift = ({ sensors }: SensorAssessment) =>
  sensors.some(({ drift }) => drift?.significant);
export const isBrieflyTied = ({ tiedTo, overlapYears }: SensorFindings) =>
  tiedTo !== undefined && overlapYears < LEAST_OVERLAP_YEARS;

export function sensorWarnings(
  { sensors }: SensorAssessment,
  variable: string,
  { change, units }: Scale,
): string[] {
  return sensors.flatMap((one) => {
    const { sensor, drift, overlapYears, offset } = one;
    return [
      drift?.significant === true &&
        `${sensor} drifts from the other sensors by ${change(10 * drift.slope).toPrecision(2)} ${units} a decade in ${variable}, which is added to the interval`,
      isBrieflyTied(one) &&
        `${sensor} has only ${Number(overlapYears.toFixed(1))} of the ${LEAST_OVERLAP_YEARS} years of overlap that would show a drift`,
      one.tiedTo === undefined &&
        Number.isNaN(offset) &&
        `${sensor} is not corrected, so its values are left out`,
    ].filter((warning) => warning !== false);
  });
}
