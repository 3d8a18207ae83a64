// What every instrument's reader gives.
import { numbersOf, textOf, type Attributes } from '../netcdf';
import { triangularSmoother } from '@nearblue/science/optics';
import { SMOOTHING_NM, wavelengthsOf, type Detector } from '@nearblue/sensors';
import type { OrbitDataset, Variable } from './dataset';

/** A run of scan lines. */
export interface Lines {
  first: number;
  count: number;
}

interface Geolocation extends Record<
  'lat' | 'lon' | 'sunZenithDeg' | 'viewZenithDeg' | 'sunAzimuthDeg' | 'viewAzimuthDeg',
  Float64Array
> {
  /** One for each line. */
  timeMs: Float64Array;
  cornerLat: Float32Array[];
  cornerLon: Float32Array[];
  /** Not zero where the file's flags reject the pixel. */
  flagged: Uint8Array;
  /** Where the file has a mask of its own. */
  water?: Float32Array;
}

export interface Swath {
  lines: number;
  pixels: number;
  linesPerBlock: number;
  locate(lines: Lines): Geolocation;
  /** The smoothed sun-normalised radiances of some pixels, which are counted from the first of the lines. */
  spectra(lines: Lines, pixels: readonly number[]): Float32Array[];
}

/** So many radiances are read at once, which bounds memory. */
const VALUES_PER_BLOCK = 2 ** 23;
const MOST_VALUES_PER_LINE = 2 ** 22;
const MOST_LINES = 100_000;

/** Whole chunks where they fit, so that none is inflated twice. */
export function linesPerBlock(
  source: OrbitDataset,
  { shape, chunks }: Variable,
  valuesPerLine: number,
): number {
  if (valuesPerLine > MOST_VALUES_PER_LINE || shape[1] > MOST_LINES)
    throw source.fault(
      `it has ${shape[1]} scan lines of ${valuesPerLine} radiances, and the limits are ${MOST_LINES} and ${MOST_VALUES_PER_LINE}`,
    );
  const [fitting, chunk] = [Math.floor(VALUES_PER_BLOCK / valuesPerLine), chunks?.[1] ?? 1];
  return chunk > fitting ? fitting : fitting - (fitting % chunk);
}

/** The bits that the file's own attributes give to some meanings, or else the usual ones. */
export function maskOf(flags: Attributes, meanings: RegExp, usual: number): number {
  const masks = numbersOf(flags, 'flag_masks');
  const words = textOf(flags, 'flag_meanings')?.split(/[\s,]+/) ?? [];
  const own = words.reduce((all, word, i) => (meanings.test(word) ? all | masks[i] : all), 0);
  return (words.length === masks.length && own) || usual;
}

/** Gathers the smoothed spectra of so many pixels, one column for each of a detector's wavelengths. */
export function spectraGatherer(detector: Detector, count: number) {
  const columns = wavelengthsOf(detector).map(() => new Float32Array(count));
  const smooth = triangularSmoother(detector.fromNm, SMOOTHING_NM, columns.length);
  const add = (pixel: number, channelsNm: ArrayLike<number>, values: ArrayLike<number>) => {
    const smoothed = smooth(channelsNm, values);
    for (let k = 0; k < columns.length; k++) columns[k][pixel] = smoothed[k];
  };
  return { columns, add };
}

/** Wavelengths that stop short would leave every pixel empty, without a word on why. */
export function requireSpan(
  source: OrbitDataset,
  path: string,
  channelsNm: Float64Array,
  { fromNm, toNm }: Detector,
): void {
  const known = channelsNm.filter(Number.isFinite).sort();
  const [least, most] = [known[0], known[known.length - 1]];
  if (least <= fromNm && most >= toNm) return;
  const span = known.length > 0 ? `${least.toFixed(1)} to ${most.toFixed(1)} nm` : 'no wavelength';
  throw source.fault(`its variable ${path} gives ${span}, where ${fromNm} to ${toNm} nm is needed`);
}

/** The instant that an attribute names, such as `seconds since 2025-05-07`. It is in UTC. */
export function instantNamedBy(
  source: OrbitDataset,
  text: string | undefined,
  what: string,
): number {
  const [, date, time = '00:00:00'] =
    /(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d))?/.exec(text ?? '') ?? [];
  const instant = Date.parse(`${date}T${time}Z`);
  if (Number.isNaN(instant)) throw source.fault(`it has no date in ${what}`);
  return instant;
}
