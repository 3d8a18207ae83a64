// The maps of a variable's trend.
import type { MapVariable } from '@nearblue/jobs';
import { scaleOf } from './scale';

/** Why a cell's trend is empty or doubtful. These bits are stored, so they never change. */
export const TREND_FLAGS = {
  no_trend: 1,
  short_record: 2,
  uneven_coverage: 4,
  doubtful_values: 8,
  uncalibrated: 16,
  sensor_drift: 32,
  short_overlap: 64,
};

export function trendVariables(name: string, units: string) {
  const change = scaleOf(name, units).units;
  const map = (ending: string, longName: string, own: string): MapVariable => ({
    name: `${name}_${ending}`,
    type: 'float32',
    attributes: { long_name: longName, units: own },
  });
  const flags = {
    long_name: `Why the trend of ${name} is empty or doubtful`,
    flag_masks: Object.values(TREND_FLAGS),
    flag_meanings: Object.keys(TREND_FLAGS).join(' '),
  };
  return {
    trend: map('trend', `Seasonal Sen slope of ${name}`, `${change} (10 year)-1`),
    unc: map(
      'trend_unc',
      `Half-width of the 95% interval of ${name}_trend`,
      `${change} (10 year)-1`,
    ),
    p: map(
      'p',
      `p-value of the seasonal Kendall test of ${name}, with the covariance between seasons`,
      '1',
    ),
    flags: {
      name: `${name}_trend_flags`,
      type: 'uint8',
      fill: TREND_FLAGS.no_trend,
      attributes: flags,
    } satisfies MapVariable,
    climatology: map(
      'climatology',
      `${change === units ? 'Mean' : 'Geometric mean'} of ${name} in each part of the year`,
      units,
    ),
    anomaly: map('anomaly', `Difference of ${name} from its climatology`, change),
  };
}
