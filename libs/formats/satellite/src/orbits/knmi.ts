// Level 1B of TROPOMI, and of OMI in collection 4, which share one tree of groups.
import { textOf } from '../netcdf';
import { interpolateOnto } from '@nearblue/science/optics';
import type { Detector, Spectrometer } from '@nearblue/sensors';
import {
  CHANNEL_NAMES,
  listedWavelengths,
  PIXEL_NAMES,
  polynomialWavelengths,
  readSun,
  TIME,
  type Band,
} from './knmi-wavelengths';
import type { Dimension, OrbitDataset, Variable } from './dataset';
import {
  instantNamedBy,
  linesPerBlock,
  maskOf,
  spectraGatherer,
  type Lines,
  type Swath,
} from './swath';

const BAND_NUMBERS: Record<string, number> = { band3: 3, band4: 4, uv: 2, vis: 3 };
const TROPOMI_EPOCH_MS = Date.UTC(2010, 0, 1);
/** Eclipse, descending, night, and geolocation error, which readers put at either 32 or 128. */
const REJECTED = { meanings: /eclipse|descending|night|geolocation/, usual: 1 | 4 | 8 | 32 | 128 };
/** Less than the time between two scan lines. */
const SAME_LINE_MS = 500;

const regionOf = ({ shape }: Variable, { first, count }: Lines) => ({
  start: shape.map((_, d) => (d === 1 ? first : 0)),
  count: shape.map((length, d) => (d === 1 ? count : length)),
});
const valuesOf = (variable: Variable, lines: Lines) => variable.values(regionOf(variable, lines));
const storedOf = (variable: Variable, lines: Lines) => variable.stored(regionOf(variable, lines));

/** `like` is the first band's shape, which a later one must share. */
function openBand(
  source: OrbitDataset,
  sun: OrbitDataset,
  detector: Detector,
  isOmi: boolean,
  like: readonly number[] = [],
) {
  const groupOf = (quantity: string) =>
    `BAND${BAND_NUMBERS[detector.name]}_${quantity}/STANDARD_MODE`;
  const group = groupOf('RADIANCE');
  const path = `${group}/OBSERVATIONS/radiance`;
  const radiance = source.need(path, [
    TIME,
    ['scanline', like[1]],
    [PIXEL_NAMES, like[2]],
    [CHANNEL_NAMES],
  ]);
  const [, lines, pixels, channels] = radiance.shape;
  const block = linesPerBlock(source, radiance, pixels * channels);
  const scanline: Dimension = ['scanline', lines];
  const pixel = [PIXEL_NAMES, pixels] as const;
  const band: Band = {
    source,
    group,
    scanline,
    pixel,
    channel: [CHANNEL_NAMES, channels],
    detector,
  };
  const perPixel = (name: string, ...more: Dimension[]) =>
    source.need(`${group}/${name}`, [TIME, scanline, pixel, ...more]);
  const wavelengths = isOmi
    ? polynomialWavelengths(band)
    : listedWavelengths(band, 'nominal_wavelength');
  const { units, rows } = readSun(
    { source: sun, group: groupOf('IRRADIANCE'), pixel, detector },
    (own) => (isOmi ? polynomialWavelengths(own) : listedWavelengths(own, 'calibrated_wavelength')),
  );
  const own = textOf(radiance, 'units');
  if (own && units && /^mol/i.test(own) !== /^mol/i.test(units))
    throw source.fault(
      `its variable ${path} is in ${own}, and the irradiance in ${units}`,
      'Give an irradiance file of the same collection',
    );
  const channelFlags = perPixel('OBSERVATIONS/spectral_channel_quality', band.channel);
  const pixelFlags = perPixel('OBSERVATIONS/ground_pixel_quality');
  const rowAnomaly = isOmi ? perPixel('OBSERVATIONS/xtrack_quality') : undefined;
  const rejected = maskOf(pixelFlags, REJECTED.meanings, REJECTED.usual);
  const startMs = isOmi
    ? instantNamedBy(source, textOf(source, 'time_reference'), 'the attribute time_reference')
    : TROPOMI_EPOCH_MS + 1000 * source.need(`${group}/OBSERVATIONS/time`, [TIME]).values()[0];
  const sinceMs = source.need(`${group}/OBSERVATIONS/delta_time`, [TIME, scanline]).values();

  return {
    shape: radiance.shape,
    block,
    perPixel,
    timeMs: sinceMs.map((since) => startMs + since),
    flagged(some: Lines) {
      const anomalous = rowAnomaly && storedOf(rowAnomaly, some);
      return Uint8Array.from(storedOf(pixelFlags, some), (flags, i) =>
        flags & rejected || anomalous?.[i] ? 1 : 0,
      );
    },
    spectra(some: Lines, wanted: readonly number[]) {
      const [values, flags] = [valuesOf(radiance, some), storedOf(channelFlags, some)];
      const [wavelengthsAt, ratios] = [wavelengths(some), new Float64Array(channels)];
      const { columns, add } = spectraGatherer(detector, wanted.length);
      wanted.forEach((at, n) => {
        const [channelsNm, row] = [wavelengthsAt(at), rows[at % pixels]];
        interpolateOnto(row.channelsNm, row.irradiance, channelsNm, ratios);
        for (let c = 0, i = at * channels; c < channels; c++, i++)
          ratios[c] = flags[i] ? NaN : values[i] / ratios[c];
        add(n, channelsNm, ratios);
      });
      return columns;
    },
  };
}

/** `radiances` has one file for each detector. Places and angles are the last one's. */
export function openKnmi(
  { id, detectors }: Spectrometer,
  radiances: readonly OrbitDataset[],
  sun: OrbitDataset,
): Swath {
  const short = openBand(radiances[0], sun, detectors[0], id === 'omi');
  const long = openBand(radiances[1], sun, detectors[1], id === 'omi', short.shape);
  const [, lines, pixels] = long.shape;
  if (!long.timeMs.some((time, line) => Math.abs(time - short.timeMs[line]) < SAME_LINE_MS))
    throw radiances[1].fault(
      `its delta_time differs from that of ${detectors[0].name} at every scanline`,
      'Give both bands from one processing of the orbit',
    );
  const geodata = (name: string, ...more: Dimension[]) => long.perPixel(`GEODATA/${name}`, ...more);
  const [lat, lon] = [geodata('latitude'), geodata('longitude')];
  const [latBounds, lonBounds] = ['latitude', 'longitude'].map((axis) =>
    geodata(`${axis}_bounds`, ['ncorner', 4]),
  );
  const [sunZenith, viewZenith, sunAzimuth, viewAzimuth] = ['zenith', 'azimuth'].flatMap((angle) =>
    ['solar', 'viewing'].map((body) => geodata(`${body}_${angle}_angle`)),
  );
  const cornersOf = (bounds: Variable, some: Lines) => {
    const all = valuesOf(bounds, some);
    return [0, 1, 2, 3].map((k) => new Float32Array(all.length / 4).map((_, i) => all[4 * i + k]));
  };
  return {
    lines,
    pixels,
    linesPerBlock: Math.min(short.block, long.block),
    locate(some) {
      const flagged = short.flagged(some);
      const isApart = (line: number) =>
        !(Math.abs(long.timeMs[line] - short.timeMs[line]) < SAME_LINE_MS);
      return {
        timeMs: long.timeMs.subarray(some.first, some.first + some.count),
        lat: valuesOf(lat, some),
        lon: valuesOf(lon, some),
        cornerLat: cornersOf(latBounds, some),
        cornerLon: cornersOf(lonBounds, some),
        sunZenithDeg: valuesOf(sunZenith, some),
        viewZenithDeg: valuesOf(viewZenith, some),
        sunAzimuthDeg: valuesOf(sunAzimuth, some),
        viewAzimuthDeg: valuesOf(viewAzimuth, some),
        flagged: long
          .flagged(some)
          .map((own, i) => own | flagged[i] | Number(isApart(some.first + Math.floor(i / pixels)))),
      };
    },
    spectra: (some, wanted) => [...short.spectra(some, wanted), ...long.spectra(some, wanted)],
  };
}
