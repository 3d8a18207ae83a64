// Simulated files in the documented layouts of TROPOMI and of OMI's collection 4. Each says that it is simulated.
import { DAY_MS } from '@nearblue/core/periods';
import type { Random } from '@nearblue/science/synthesis';
import type { Attributes, FileToWrite, VariableToWrite } from '../netcdf-writer';
import { aerosolIndexOf, effectiveCloud, measure, sunlightAt, type Observed } from './observe';

export interface Band {
  number: number;
  firstNm: number;
  channels: number;
}

const STEP_NM = 0.8;
const FILL = 9.96921e36;
/** 1 / (N_A h c), in mol / (J nm). */
const MOL_PER_JOULE_NM = 8.35935e-9;
const NIGHT = 8;

export const marked = (title: string, startMs: number): Attributes => ({
  title: `SIMULATED ${title}`,
  simulated: 'true',
  time_reference: new Date(startMs - (startMs % DAY_MS)).toISOString().replace('.000', ''),
});

/** Wavelengths bend across the track, and the sun's are a little off the Earth's. */
function coefficientsOf({ firstNm, channels }: Band, pixels: number, shiftNm: number): number[][] {
  return Array.from({ length: pixels }, (_, row) => {
    const smileNm = 1.6 * ((row + 0.5) / pixels - 0.5) ** 2;
    return [firstNm + STEP_NM * (channels >> 1) + smileNm + shiftNm, STEP_NM, -2e-5];
  });
}

const rowsOf = ({ channels }: Band, coefficients: number[][]) =>
  coefficients.map((terms) =>
    new Float64Array(channels).map((_, i) =>
      terms.reduceRight((sum, term) => sum * (i - (channels >> 1)) + term, 0),
    ),
  );

const photonsAt = (channelsNm: Float64Array) =>
  sunlightAt(channelsNm).map((watts, c) => watts * channelsNm[c] * MOL_PER_JOULE_NM);

/** Declares a group's dimensions, and names its variables from there. */
function inGroup(group: string, lengths: Record<string, number>, variables: VariableToWrite[]) {
  const own = (name: string) => `${group}/${name}`;
  return {
    dimensions: Object.fromEntries(
      Object.entries(lengths).map(([name, length]) => [own(name), length]),
    ),
    variables: variables.map((one) => ({
      ...one,
      path: own(one.path),
      dimensions: one.dimensions.map(own),
    })),
  };
}

function wavelengthVariables(
  band: Band,
  coefficients: number[][],
  listed: string | undefined,
  [lines, pixel]: [number, string],
): VariableToWrite[] {
  if (listed) {
    const data = Float32Array.from(rowsOf(band, coefficients).flatMap((row) => [...row]));
    return [
      { path: `INSTRUMENT/${listed}`, dimensions: ['time', pixel, 'spectral_channel'], data },
    ];
  }
  return [
    {
      path: 'INSTRUMENT/wavelength_coefficient',
      dimensions: ['time', 'scanline', pixel, 'n_wavelength_poly'],
      data: Float32Array.from(new Array<number[][]>(lines).fill(coefficients).flat(2)),
    },
    {
      path: 'INSTRUMENT/wavelength_reference_column',
      dimensions: ['time'],
      data: Int16Array.of(band.channels >> 1),
    },
  ];
}

export function radianceFile(
  isOmi: boolean,
  band: Band,
  observed: Observed,
  random: Random,
): FileToWrite {
  const { lines, pixels, seen, timeMs } = observed;
  const coefficients = coefficientsOf(band, pixels, 0);
  const rowsNm = rowsOf(band, coefficients);
  const suns = rowsNm.map(photonsAt);
  const radiance = measure(observed, rowsNm, random).map(
    (ratio, i) => ratio * suns[Math.floor(i / band.channels) % pixels][i % band.channels] || FILL,
  );
  const midnightMs = timeMs[0] - (timeMs[0] % DAY_MS);
  const perPixel = ['time', 'scanline', 'ground_pixel'];
  const cube = {
    dimensions: [...perPixel, 'spectral_channel'],
    chunks: [1, 16, pixels, band.channels],
  };
  const geodata = {
    latitude: 'lat',
    longitude: 'lon',
    solar_zenith_angle: 'sunZenithDeg',
    solar_azimuth_angle: 'sunAzimuthDeg',
    viewing_zenith_angle: 'viewZenithDeg',
    viewing_azimuth_angle: 'viewAzimuthDeg',
  } as const;
  const variables: VariableToWrite[] = [
    {
      path: 'OBSERVATIONS/radiance',
      ...cube,
      data: radiance,
      deflate: false,
      attributes: { units: 'mol.m-2.nm-1.sr-1.s-1', _FillValue: Float32Array.of(FILL) },
    },
    {
      path: 'OBSERVATIONS/spectral_channel_quality',
      ...cube,
      data: new Uint8Array(radiance.length),
    },
    {
      path: 'OBSERVATIONS/ground_pixel_quality',
      dimensions: perPixel,
      data: Uint8Array.from(seen, ({ reflectance }) => (reflectance ? 0 : NIGHT)),
    },
    {
      path: 'OBSERVATIONS/delta_time',
      dimensions: ['time', 'scanline'],
      data: Int32Array.from(timeMs, (ms) => ms - midnightMs),
    },
    isOmi
      ? {
          path: 'OBSERVATIONS/xtrack_quality',
          dimensions: perPixel,
          data: new Uint16Array(seen.length),
        }
      : {
          path: 'OBSERVATIONS/time',
          dimensions: ['time'],
          data: Int32Array.of((midnightMs - Date.UTC(2010, 0, 1)) / 1000),
        },
    ...wavelengthVariables(band, coefficients, isOmi ? undefined : 'nominal_wavelength', [
      lines,
      'ground_pixel',
    ]),
    ...Object.entries(geodata).map(([name, own]) => ({
      path: `GEODATA/${name}`,
      dimensions: perPixel,
      data: Float32Array.from(seen, (pixel) => pixel[own]),
    })),
    ...(['latitude', 'longitude'] as const).map((name) => ({
      path: `GEODATA/${name}_bounds`,
      dimensions: [...perPixel, 'ncorner'],
      data: Float32Array.from(
        seen.flatMap(({ corners }) => corners.map((corner) => corner[geodata[name]])),
      ),
    })),
  ];
  const lengths = {
    time: 1,
    scanline: lines,
    ground_pixel: pixels,
    spectral_channel: band.channels,
    ncorner: 4,
  };
  return {
    attributes: marked(`Level 1B radiance, band ${band.number}`, timeMs[0]),
    ...inGroup(
      `BAND${band.number}_RADIANCE/STANDARD_MODE`,
      { ...lengths, ...(isOmi && { n_wavelength_poly: 3 }) },
      variables,
    ),
  };
}

export function irradianceFile(
  isOmi: boolean,
  bands: readonly Band[],
  pixels: number,
  startMs: number,
): FileToWrite {
  const groups = bands.map((band) => {
    const coefficients = coefficientsOf(band, pixels, 0.02);
    const lengths = { time: 1, scanline: 1, pixel: pixels, spectral_channel: band.channels };
    return inGroup(
      `BAND${band.number}_IRRADIANCE/STANDARD_MODE`,
      { ...lengths, ...(isOmi && { n_wavelength_poly: 3 }) },
      [
        {
          path: 'OBSERVATIONS/irradiance',
          dimensions: Object.keys(lengths),
          data: Float32Array.from(rowsOf(band, coefficients).flatMap((row) => [...photonsAt(row)])),
          attributes: { units: 'mol.m-2.nm-1.s-1' },
        },
        ...wavelengthVariables(band, coefficients, isOmi ? undefined : 'calibrated_wavelength', [
          1,
          'pixel',
        ]),
      ],
    );
  });
  return {
    attributes: marked('Level 1B irradiance', startMs),
    dimensions: Object.fromEntries(groups.flatMap(({ dimensions }) => Object.entries(dimensions))),
    variables: groups.flatMap(({ variables }) => variables),
  };
}

/** Of TROPOMI's NO2 product, the three inputs that screening takes. */
export function companionFile(
  { lines, pixels, seen, timeMs }: Observed,
  { normal }: Random,
): FileToWrite {
  const lengths = { time: 1, scanline: lines, ground_pixel: pixels };
  const inputs = {
    cloud_fraction_crb: Float32Array.from(seen, ({ weather }) =>
      Math.max(0, effectiveCloud(weather) + 0.01 * normal()),
    ),
    aerosol_index_354_388: Float32Array.from(
      seen,
      ({ weather }) => aerosolIndexOf(weather) + 0.2 * normal(),
    ),
    snow_ice_flag: Uint8Array.from(seen, ({ weather, land }) =>
      land ? 0 : weather.ice ? 100 : 255,
    ),
  };
  const variables = Object.entries(inputs).map(([name, data]) => ({
    path: `SUPPORT_DATA/INPUT_DATA/${name}`,
    dimensions: Object.keys(lengths),
    data,
  }));
  return {
    attributes: marked('Level 2 NO2', timeMs[0]),
    ...inGroup('PRODUCT', lengths, variables),
  };
}
