import { textOf, type Attributes, type NetcdfFile } from '../netcdf';
import { DAY_MS, type DayRange, type Interval } from '@nearblue/core/periods';
import { SENSORS } from '@nearblue/sensors';
import type { NameClaims } from './names';

const plain = (text: string) => text.toLowerCase().replace(/[^a-z0-9]/g, '');

/** One of our sensor ids, or the file's own words for another instrument. Attributes outrank names. */
export function sensorOf(file: NetcdfFile, names: readonly NameClaims[]): string | undefined {
  const [platform, instrument] = ['platform', 'instrument'].map((name) => textOf(file, name));
  if (!platform || !instrument) return names.find(({ sensor }) => sensor)?.sensor;
  const sensor = SENSORS.find(
    (known) =>
      plain(instrument).includes(plain(known.instrument)) &&
      [known.platform, ...known.platformAliases].map(plain).includes(plain(platform)),
  );
  return sensor?.id ?? `${instrument} on ${platform}`;
}

export function coverageOf(file: Attributes): Interval | undefined {
  const [startMs, endMs] = ['start', 'end'].map((end) => {
    const written = textOf(file, `time_coverage_${end}`) ?? '';
    // OC-CCI writes 202108312359Z.
    const text = written.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5Z');
    // Without a zone, JavaScript would read local time.
    return Date.parse(/\d:\d\d(\.\d+)?$/.test(text) ? `${text}Z` : text);
  });
  return Number.isFinite(startMs)
    ? { startMs, endMs: endMs > startMs ? endMs : startMs }
    : undefined;
}

/**
 * The data days of a Level-3 file. Its time coverage is that of the pixels it happens to hold,
 * which start before the first day or fill only a corner of a month. So a name gives the span,
 * provided that the coverage bears it out.
 */
export function spanOf(
  coverage: Interval | undefined,
  names: readonly NameClaims[],
): DayRange | undefined {
  if (!coverage) return names.at(0)?.days;
  const [start, end] = [coverage.startMs / DAY_MS, coverage.endMs / DAY_MS];
  const named = names.find(({ days }) => start >= days.first - 0.5 && end <= days.last + 1.5);
  if (named) return named.days;
  const middle = Math.floor((start + end) / 2);
  return end - start < 1.75
    ? { first: middle, last: middle }
    : { first: Math.round(start), last: Math.round(end) - 1 };
}
