// A variable's trend over the whole map, and what its sensors have to do with it.
import { bandWavelengthNm } from '@nearblue/sensors';
import { meanAndSd } from '@nearblue/science/statistics';
import { seasonalTrend } from '@nearblue/science/trends';
import { perDecade, type Scale } from './scale';
import type { SensorAssessment } from './sensors';

/** In the units of `change`, for a decade. */
export interface Slope {
  trend: number;
  unc: number;
  p: number;
}

export function slopeOf(
  series: ArrayLike<number>,
  seasons: number,
  scale: Scale,
  added = 0,
): Slope & { years: number } {
  const found = seasonalTrend(series, seasons);
  if (!found) return { trend: NaN, unc: NaN, p: NaN, years: 0 };
  return {
    ...perDecade(scale, found.slope, Math.hypot(found.halfWidth, added)),
    p: found.p,
    years: found.years,
  };
}

const meanOf = (values: readonly number[], from: number, to: number) =>
  meanAndSd(values.slice(Math.max(0, from), to).filter(Number.isFinite)).mean;

/** `anomalies` are the map's mean in each period, on the variable's scale. */
export function findingsOf(
  anomalies: readonly number[],
  periods: readonly string[],
  seasons: number,
  scale: Scale,
  assessment: SensorAssessment,
) {
  const { bands, sensitivity, sensors, halfWidth } = assessment;
  const { change } = scale;
  const region = slopeOf(anomalies, seasons, scale, halfWidth);
  const [earliest, latest] = [
    Math.min(...sensors.map(({ first }) => first)),
    Math.max(...sensors.map(({ last }) => last)),
  ];
  const steps = sensors.flatMap(({ sensor, first, last, effects }) =>
    [
      { at: first, event: 'begins', step: meanOf(effects, first, first + seasons) },
      { at: last + 1, event: 'ends', step: -meanOf(effects, last + 1 - seasons, last + 1) },
    ]
      // A sensor whose latest files have yet to come has not ended.
      .filter(({ at }) => at > earliest && at + seasons / 4 <= latest + 1)
      .map(({ at, event, step }) => ({
        ...{ period: periods[at], sensor, event, step: change(step) },
        withWeather: change(
          meanOf(anomalies, at, at + 2 * seasons) - meanOf(anomalies, at - 2 * seasons, at),
        ),
      })),
  );
  const violet = sensitivity.at(0) ?? 0;
  const slope = seasonalTrend(anomalies, seasons)?.slope ?? NaN;
  return {
    region,
    sensors: sensors.map(
      ({
        sensor,
        first,
        last,
        tiedTo,
        overlapYears,
        offsets,
        offset,
        offsetError,
        drift,
        residuals,
      }) => ({
        ...{ sensor, period: `${periods[first]}..${periods[last]}`, tiedTo, overlapYears },
        /** What is added to each band: in percent, or for a band near zero in sr-1. */
        offsets: Object.fromEntries(
          bands.map(({ name, kind }, band) => [
            name,
            kind === 'ratio' ? 100 * Math.expm1(offsets[band]) : offsets[band],
          ]),
        ),
        offset: change(offset),
        offsetUnc: change(1.96 * offsetError),
        drift: drift && {
          ...perDecade(scale, drift.slope, drift.halfWidth),
          significant: drift.significant,
        },
        own: slopeOf(
          anomalies.map((value, at) =>
            at < first || at > last ? NaN : value + (residuals[at] || 0),
          ),
          seasons,
          scale,
        ),
      }),
    ),
    steps: steps.sort((a, b) => periods.indexOf(a.period) - periods.indexOf(b.period)),
    /** In percent a decade. NaN, where the variable does not depend on that band. */
    drift412:
      bandWavelengthNm(bands.at(0)?.name ?? '') < 420 && violet !== 0
        ? 100 * Math.expm1((10 * slope) / violet)
        : NaN,
  };
}

export type Findings = ReturnType<typeof findingsOf>;
