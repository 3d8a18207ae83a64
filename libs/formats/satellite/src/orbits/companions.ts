// Cloud fraction, aerosol index and ice, from the Level-2 files of the same orbit.
import type { Dimension, OrbitDataset } from './dataset';
import type { Lines, Swath } from './swath';

const QUANTITIES = ['cloudFraction', 'aerosolIndex', 'ice'] as const;
type Quantity = (typeof QUANTITIES)[number];

interface Holder {
  quantity: Quantity;
  path: string;
  /** Where the fraction is that of a cloud of this albedo. */
  albedo?: string;
  decode?: (value: number) => number;
}

const CLOUD_ALBEDO = 0.8;
/** NSIDC's codes: 1 to 100 is percent of sea ice, 101 permanent ice, and 103 snow. */
const iceIn = (code: number) => (code > 0 && code <= 103 ? Math.min(1, code / 100) : 0 * code);

const SUPPORT = 'PRODUCT/SUPPORT_DATA';
const [OMI_CLOUD, OMI_AEROSOL] = ['CloudFractionAndPressure', 'Aerosol NearUV Swath'].map(
  (swath) => `HDFEOS/SWATHS/${swath}`,
);

/** In order of preference. */
const HOLDERS: Record<string, Holder[]> = {
  tropomi: [
    ...['PRODUCT', `${SUPPORT}/INPUT_DATA`, `${SUPPORT}/DETAILED_RESULTS`].map((group) => ({
      quantity: 'cloudFraction' as const,
      path: `${group}/cloud_fraction_crb`,
      albedo: `${group}/cloud_albedo_crb`,
    })),
    { quantity: 'aerosolIndex', path: 'PRODUCT/aerosol_index_354_388' },
    { quantity: 'aerosolIndex', path: `${SUPPORT}/INPUT_DATA/aerosol_index_354_388` },
    { quantity: 'ice', path: `${SUPPORT}/INPUT_DATA/snow_ice_flag`, decode: iceIn },
  ],
  omi: [
    { quantity: 'cloudFraction', path: `${OMI_CLOUD}/Data Fields/CloudFraction` },
    { quantity: 'aerosolIndex', path: `${OMI_AEROSOL}/Data Fields/UVAerosolIndex` },
    ...[OMI_CLOUD, OMI_AEROSOL].map((swath) => ({
      quantity: 'ice' as const,
      path: `${swath}/Geolocation Fields/GroundPixelQualityFlags`,
      decode: (flags: number) => iceIn(Math.floor(flags / 256) % 128),
    })),
  ],
  'pace-oci': [{ quantity: 'aerosolIndex', path: 'geophysical_data/NUV_AerosolIndex' }],
};

export interface Companions {
  given: Quantity[];
  /** NaN wherever no file has a value. */
  read(lines: Lines): Record<Quantity, Float32Array>;
}

export function openCompanions(
  sensor: string,
  sources: readonly OrbitDataset[],
  { lines, pixels }: Swath,
): Companions {
  const open = (source: OrbitDataset, path: string) => {
    const time: Dimension[] = source.rankOf(path) === 3 ? [['time', 1]] : [];
    const variable = source.find(path, [
      ...time,
      [['scanline', 'nTimes', 'number_of_lines'], lines],
      [['ground_pixel', 'nXtrack', 'pixels_per_line'], pixels],
    ]);
    return (
      variable &&
      (({ first, count }: Lines) =>
        variable.values({
          start: [...time.map(() => 0), first, 0],
          count: [...time.map(() => 1), count, pixels],
        }))
    );
  };
  const found = HOLDERS[sensor].flatMap((holder) =>
    sources.flatMap((source) => {
      const read = open(source, holder.path);
      const readAlbedo = read && holder.albedo ? open(source, holder.albedo) : undefined;
      return read ? { ...holder, source, read, readAlbedo } : [];
    }),
  );
  const useless = sources.find((source) => !found.some((one) => one.source === source));
  if (useless)
    throw useless.fault(
      `it has none of the variables ${HOLDERS[sensor].map(({ path }) => path).join(', ')}`,
      'Remove it, and cloud and aerosol are taken from the radiances',
    );
  const readOne = (quantity: Quantity, some: Lines) => {
    const holder = found.find((one) => one.quantity === quantity);
    if (!holder) return new Float32Array(some.count * pixels).fill(NaN);
    const { read, readAlbedo, decode = (value) => value } = holder;
    const albedo = readAlbedo?.(some);
    return Float32Array.from(read(some), (value, i) =>
      albedo && value > 0 ? (value * albedo[i]) / CLOUD_ALBEDO : decode(value),
    );
  };
  return {
    given: QUANTITIES.filter((quantity) => found.some((one) => one.quantity === quantity)),
    read: (some) => ({
      cloudFraction: readOne('cloudFraction', some),
      aerosolIndex: readOne('aerosolIndex', some),
      ice: readOne('ice', some),
    }),
  };
}
