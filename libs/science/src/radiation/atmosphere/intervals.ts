import { ozoneCrossSectionsCm2 } from './ozone';
import { BINS, SOLAR_IRRADIANCE } from './solar-spectrum';

/** A part of the spectrum that is solved as one wavelength. Its means are weighted by sunlight. */
export interface Interval {
  fromNm: number;
  toNm: number;
  meanNm: number;
  /** At 1 AU. */
  solarWm2: number;
  /** At each of `OZONE_TEMPERATURES_K`. */
  ozoneCm2: number[];
}

/** Its ends are multiples of 0.5 nm, from 280 to 700 nm. */
export function intervalOf(fromNm: number, toNm: number): Interval {
  const [first, end] = [fromNm, toNm].map((nm) => (nm - BINS.firstNm) / BINS.widthNm);
  const whole = Number.isInteger(first) && Number.isInteger(end);
  if (!(whole && first >= 0 && first < end && end <= SOLAR_IRRADIANCE.length))
    throw new RangeError(`${fromNm} to ${toNm} nm is not made of the solar spectrum's bins.`);
  const sunlight = SOLAR_IRRADIANCE.slice(first, end);
  const total = sunlight.reduce((sum, value) => sum + value);
  const mean = (of: (bin: number) => number) =>
    sunlight.reduce((sum, value, i) => sum + value * of(first + i), 0) / total;
  return {
    fromNm,
    toNm,
    meanNm: mean((bin) => BINS.firstNm + (bin + 0.5) * BINS.widthNm),
    solarWm2: total * BINS.widthNm,
    ozoneCm2: ozoneCrossSectionsCm2(first).map((_, i) =>
      mean((bin) => ozoneCrossSectionsCm2(bin)[i]),
    ),
  };
}

export const intervalsOf = (fromNm: number, toNm: number, widthNm: number): Interval[] =>
  Array.from({ length: (toNm - fromNm) / widthNm }, (_, i) =>
    intervalOf(fromNm + i * widthNm, fromNm + (i + 1) * widthNm),
  );
