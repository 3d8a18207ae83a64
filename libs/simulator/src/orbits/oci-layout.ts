// A simulated file in the documented layout of PACE OCI's Level 1B, with the blue detector alone.
import { RADIANS } from '@nearblue/science/optics';
import { DAY_MS, isoDateAt } from '@nearblue/core/periods';
import type { Random } from '@nearblue/science/synthesis';
import type { FileToWrite, VariableToWrite } from '../netcdf-writer';
import { marked } from './knmi-layout';
import { measure, sunlightAt, type Observed } from './observe';

const BANDS_NM = Float64Array.from({ length: 78 }, (_, i) => 314.6 + 2.49 * i);
const FILL = -32767;
const ANGLES = {
  solar_zenith: 'sunZenithDeg',
  solar_azimuth: 'sunAzimuthDeg',
  sensor_zenith: 'viewZenithDeg',
  sensor_azimuth: 'viewAzimuthDeg',
} as const;

export function ociFile(observed: Observed, random: Random): FileToWrite {
  const { lines, pixels, seen, timeMs } = observed;
  const ratios = measure(observed, new Array<Float64Array>(pixels).fill(BANDS_NM), random);
  const rhot = ratios.map((_, i) => {
    const [band, at] = [Math.floor(i / seen.length), i % seen.length];
    return (
      (Math.PI * ratios[at * BANDS_NM.length + band]) / Math.cos(seen[at].sunZenithDeg * RADIANS) ||
      FILL
    );
  });
  const cube = { dimensions: ['blue_bands', 'scans', 'pixels'], chunks: [40, 16, pixels] };
  const along = (
    dimensions: string[],
    group: string,
    arrays: Record<string, VariableToWrite['data']>,
  ) =>
    Object.entries(arrays).map(([name, data]) => ({ path: `${group}/${name}`, dimensions, data }));
  const midnightMs = timeMs[0] - (timeMs[0] % DAY_MS);
  return {
    attributes: {
      ...marked('PACE OCI Level-1B Data', timeMs[0]),
      earth_sun_distance_correction: Float64Array.of(1),
    },
    dimensions: { blue_bands: BANDS_NM.length, scans: lines, pixels },
    variables: [
      {
        path: 'observation_data/rhot_blue',
        ...cube,
        data: rhot,
        attributes: { _FillValue: Float32Array.of(FILL) },
      },
      { path: 'observation_data/qual_blue', ...cube, data: new Uint8Array(rhot.length) },
      ...along(['blue_bands'], 'sensor_band_parameters', {
        blue_wavelength: Float32Array.from(BANDS_NM),
        blue_solar_irradiance: Float32Array.from(sunlightAt(BANDS_NM), (perNm) => 1000 * perNm),
      }),
      ...along(['scans', 'pixels'], 'geolocation_data', {
        latitude: Float32Array.from(seen, ({ lat }) => lat),
        longitude: Float32Array.from(seen, ({ lon }) => lon),
        watermask: Uint8Array.from(seen, ({ land }) => Number(!land)),
        quality_flag: new Uint8Array(seen.length),
      }),
      ...Object.entries(ANGLES).map(([name, own]) => ({
        path: `geolocation_data/${name}`,
        dimensions: ['scans', 'pixels'],
        data: Int16Array.from(seen, (pixel) => Math.round(100 * pixel[own])),
        attributes: { scale_factor: Float32Array.of(0.01) },
      })),
      ...along(['scans'], 'scan_line_attributes', { scan_quality_flags: new Uint8Array(lines) }),
      {
        path: 'scan_line_attributes/time',
        dimensions: ['scans'],
        data: Float64Array.from(timeMs, (ms) => (ms - midnightMs) / 1000),
        attributes: { units: `seconds since ${isoDateAt(midnightMs)} 00:00:00` },
      },
    ],
  };
}
