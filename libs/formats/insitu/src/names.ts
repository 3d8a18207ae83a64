// What a column's name says that it holds.

/** For each role, the names that have it, the likeliest first. They are in the form that `readName` gives. */
const NAMES_BY_ROLE = {
  station:
    'station station_id stationid station_name stn site event cast sample sample_id spectrum spectra id name',
  date: 'date_time datetime date_time_utc datetime_utc utc_datetime timestamp timestamp_utc date date_utc utc_date sample_date',
  time: 'time time_utc utc_time time_gmt utc gmt',
  year: 'year yyyy yr',
  month: 'month mo',
  day: 'day dd',
  dayOfYear: 'sdy doy day_of_year yday jday julian_day',
  hour: 'hour hh hr',
  minute: 'minute mn',
  second: 'second ss sec',
  lat: 'lat latitude lat_deg latitude_deg lat_dd lat_n decimallatitude',
  lon: 'lon longitude long lng lon_deg longitude_deg lon_dd lon_e decimallongitude',
  depth: 'depth depth_m depth_water',
  sza: 'sza sunzen sun_zenith solar_zenith solar_zenith_angle sza_deg',
  wavelength: 'wavelength wavelength_nm lambda wl nm',
  flags: 'row_flags',
  note: 'row_note',
} as const;

export type Role = keyof typeof NAMES_BY_ROLE;

const ROLES = new Map(
  Object.entries(NAMES_BY_ROLE).flatMap(([role, names]) =>
    names.split(' ').map((name, rank) => [name, { role: role as Role, rank }] as const),
  ),
);

/** Quantities that have a wavelength, as the standard columns spell them. */
const SPECTRAL = ['Rrs', 'Lwn', 'Lw', 'Es', 'Kd', 'a', 'ag', 'ad', 'adg', 'ap', 'aph', 'bb', 'bbp'];
const SPELLINGS = new Map([
  ...SPECTRAL.map((name) => [name.toLowerCase(), name] as const),
  ['r_rs', 'Rrs'],
  ['nlw', 'Lwn'],
]);
const BAND = new RegExp(
  String.raw`^(${[...SPELLINGS.keys()].join('|')})_?(\d{3,4}(?:[.,]\d+)?)(?:_?nm)?(?:_mean|_avg|_median)?(?:_1_sr|_sr_1)?$`,
);
/** Pigment analysis before fluorescence. */
const CHLOROPHYLL = ['chlor_a', 'tot_chl_a', 'chl_a', 'chla', 'chl'];
const FIELD = /^(?:in_?situ|field|measured)_/;
const SATELLITE =
  /^(?:sat|satellite|seawifs|aqua|terra|modis[at]?|viirs[a-z0-9]{0,6}|snpp|noaa2\d|jpss\d|pace|oci|meris|olci[a-z0-9]{0,3}|czcs|octs|goci)_/;

export interface Meaning {
  role?: Role;
  /** Among names with the same meaning, the lowest is taken. */
  rank: number;
  /** Such as `Rrs`, `sat_Rrs` or `chlor_a`. A spectral one with no wavelength is a column of a long table. */
  quantity?: string;
  nm?: number;
  /** What the name gives in brackets. */
  units?: string;
}

/** A name in lower case with underscores, apart from any units in brackets. */
export function plainName(name: string): { key: string; units?: string } {
  if (name.length > 100) return { key: '' };
  const plain = name
    .normalize('NFKC')
    .replace(/[([] ?(\d{3,4}(?:[.,]\d+)?) ?(?:nm)? ?[)\]]/i, '_$1');
  const [, stem = plain, units] = /^(.+?) ?[([]([^()[\]]*)[)\]]$/.exec(plain) ?? [];
  const key = stem
    .toLowerCase()
    .replace(/[\s/_-]+|(?<!\d)\.|\.(?!\d)/g, '_')
    .replace(/^[#_]+|_$/g, '');
  return { key, units };
}

export function readName(name: string): Meaning {
  const { key, units } = plainName(name);
  const role = ROLES.get(key);
  if (role) return { ...role, units };
  const prefix = SATELLITE.test(key) ? 'sat_' : '';
  const bare = key.replace(prefix ? SATELLITE : FIELD, '');
  if (CHLOROPHYLL.includes(bare))
    return { quantity: `${prefix}chlor_a`, rank: CHLOROPHYLL.indexOf(bare), units };
  const band = BAND.exec(bare);
  const quantity = SPELLINGS.get(band?.[1] ?? bare);
  const nm = band ? Number(band[2].replace(',', '.')) : undefined;
  return { quantity: quantity && prefix + quantity, nm, rank: 0, units };
}

const LIGHT = /^(?:total_|daily_)?(uv_?[ab]?|par)(?:_irradiance|(?:_daily)?(_dose))?$/;

/** For a name such as `UV-A` or `uvb dose`, its plain spelling: `uva`, `uvb_dose`. */
export function bandOfLight(name: string): string | undefined {
  const [, band, dose = ''] = LIGHT.exec(plainName(name).key.replace(FIELD, '')) ?? [];
  return band && band.replace('_', '') + dose;
}

/** The first column with the likeliest name for a role, or -1. */
export function columnFor(meanings: readonly Meaning[], role: Role): number {
  const rank = Math.min(...meanings.filter((one) => one.role === role).map((one) => one.rank));
  return meanings.findIndex((one) => one.role === role && one.rank === rank);
}

/** Hands out names that differ from all before, in any letter case, by adding a suffix as often as it takes. */
export function nameGiver(taken: Iterable<string>, suffix?: string): (name: string) => string {
  const used = new Set(Array.from(taken, (name) => name.toLowerCase()));
  const counts = new Map<string, number>();
  return (name) => {
    let free = name;
    while (used.has(free.toLowerCase())) {
      const count = (counts.get(name) ?? 1) + 1;
      counts.set(name, count);
      free = suffix ? free + suffix : `${name}_copy${count}`;
    }
    used.add(free.toLowerCase());
    return free;
  };
}
