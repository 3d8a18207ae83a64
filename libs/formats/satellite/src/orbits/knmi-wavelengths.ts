// The wavelengths of TROPOMI's and OMI's rows, and the sun's spectrum in each row.
import { textOf } from '../netcdf';
import type { Detector } from '@nearblue/sensors';
import type { Dimension, OrbitDataset } from './dataset';
import { requireSpan, type Lines } from './swath';

export interface Band {
  source: OrbitDataset;
  /** Such as `BAND3_RADIANCE/STANDARD_MODE`. */
  group: string;
  /** Absent in OMI's mean irradiance. */
  scanline?: Dimension;
  pixel: readonly [names: readonly string[], length: number];
  channel: readonly [names: readonly string[], length: number];
  detector: Detector;
}

/** For some lines, gives each pixel's wavelengths. It may reuse its result. */
export type Wavelengths = (lines: Lines) => (pixel: number) => Float64Array;

export const TIME: Dimension = ['time', 1];
export const PIXEL_NAMES = ['ground_pixel', 'pixel'];
export const CHANNEL_NAMES = ['spectral_channel', 'spectral'];

/** TROPOMI lists them, the same for every line. */
export function listedWavelengths(band: Band, name: string): Wavelengths {
  const { source, group, pixel, channel, detector } = band;
  const path = `${group}/INSTRUMENT/${name}`;
  const all = source.need(path, [TIME, pixel, channel]).values();
  requireSpan(source, path, all, detector);
  const [pixels, channels] = [pixel[1], channel[1]];
  return () => (at) => all.subarray((at % pixels) * channels, ((at % pixels) + 1) * channels);
}

/** OMI gives a polynomial in the channel's number, for every pixel. */
export function polynomialWavelengths(band: Band): Wavelengths {
  const { source, group, pixel, channel, detector } = band;
  const [path, referencePath] = ['coefficient', 'reference_column'].map(
    (name) => `${group}/INSTRUMENT/wavelength_${name}`,
  );
  const scanline = band.scanline && source.rankOf(path) !== 3 ? [band.scanline] : [];
  const coefficients = source.need(path, [TIME, ...scanline, pixel, ['n_wavelength_poly']]);
  const [reference] = source
    .need(referencePath, source.rankOf(referencePath) === 0 ? [] : [TIME])
    .values();
  const [terms] = coefficients.shape.slice(-1);
  const wavelengths: Wavelengths = ({ first, count }) => {
    const all = coefficients.values(
      scanline.length > 0
        ? { start: [0, first, 0, 0], count: [1, count, pixel[1], terms] }
        : undefined,
    );
    const nm = new Float64Array(channel[1]);
    return (at) => {
      const from = (at * terms) % all.length;
      for (let i = 0; i < nm.length; i++) {
        let sum = 0;
        for (let k = terms - 1; k >= 0; k--) sum = sum * (i - reference) + all[from + k];
        nm[i] = sum;
      }
      return nm;
    };
  };
  const middle = { first: scanline.length > 0 ? coefficients.shape[1] >> 1 : 0, count: 1 };
  const sample = wavelengths(middle)(pixel[1] >> 1);
  if (sample.some(Number.isFinite)) requireSpan(source, path, sample, detector);
  return wavelengths;
}

export interface SolarSpectra {
  units?: string;
  rows: { channelsNm: Float64Array; irradiance: Float64Array }[];
}

/** The first measurement in an irradiance file. A flagged channel is NaN. */
export function readSun(
  { source, group, pixel: [, pixels], detector }: Omit<Band, 'channel'>,
  wavelengthsOf: (band: Band) => Wavelengths,
): SolarSpectra {
  const path = `${group}/OBSERVATIONS/irradiance`;
  const scanline: Dimension[] = source.rankOf(path) === 3 ? [] : [['scanline']];
  const pixel = [PIXEL_NAMES.toReversed(), pixels] as const;
  const variable = source.need(path, [TIME, ...scanline, pixel, [CHANNEL_NAMES]]);
  const channel = [CHANNEL_NAMES, variable.shape[variable.shape.length - 1]] as const;
  const region = {
    start: variable.shape.map(() => 0),
    count: [1, ...scanline.map(() => 1), pixels, channel[1]],
  };
  const flags = source
    .find(`${group}/OBSERVATIONS/spectral_channel_quality`, [TIME, ...scanline, pixel, channel])
    ?.stored(region);
  const all = variable.values(region).map((value, i) => (value > 0 && !flags?.[i] ? value : NaN));
  const band = { source, group, scanline: scanline.at(0), pixel, channel, detector };
  const wavelengthsAt = wavelengthsOf(band)({ first: 0, count: 1 });
  return {
    units: textOf(variable, 'units'),
    rows: Array.from({ length: pixels }, (_, row) => ({
      channelsNm: wavelengthsAt(row).slice(),
      irradiance: all.subarray(row * channel[1], (row + 1) * channel[1]),
    })),
  };
}
