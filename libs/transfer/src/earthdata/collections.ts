import { choose, InputError } from '@nearblue/core/errors';
import { ANCILLARY_INPUTS, type AncillaryInput } from '@nearblue/product';
import {
  ATMOSPHERE,
  findInstrument,
  findSensor,
  SENSOR_IDS,
  SENSORS,
  SPECTROMETER_IDS,
  SPECTROMETERS,
} from '@nearblue/sensors';

export interface Collection {
  /** The setting that names it, such as `pace-oci.l3m`. */
  setting: string;
  name: string;
  version?: string;
}

/** MERRA-2 has no gaps, and its water path is the whole cell's. MODIS's is the clouds' alone. */
const ANCILLARY_COLLECTIONS = {
  ozone: 'M2T1NXSLV',
  'ozone.monthly': 'M2TMNXSLV',
  aot: 'M2T1NXAER',
  'aot.monthly': 'M2TMNXAER',
  lwp: 'M2T1NXSLV',
  'lwp.monthly': 'M2TMNXSLV',
  sst: 'M2T1NXSLV',
  'sst.monthly': 'M2TMNXSLV',
};
/** Switches one of those off. */
const NONE = 'none';

const L1B = 'l1b';

const levelsOf = (id: string) => [
  ...(SENSOR_IDS.includes(id) ? ['l2', 'l3b', 'l3m'] : []),
  ...(SPECTROMETER_IDS.includes(id) ? [L1B] : []),
];

/** Whether a setting is for the radiances of a sensor whose other products do without them. */
export const isSideline = (setting: string) =>
  SENSOR_IDS.some((id) => setting.startsWith(`${id}.${L1B}.`));

/** Checks lines such as `pace-oci.l3m.chlor_a: PACE_OCI_L3M_BGC@3.2`. */
export function parseCollections(lines: Record<string, string>): Record<string, string> {
  const checked = Object.entries(lines).map(([key, value]) => {
    const [sensor, level = '', ...variable] = key.split('.');
    if (!/^[\w.-]+(\s*@\s*[\w.-]+)?$/.test(value.trim()))
      throw new InputError(`For the collection ${key}, give NAME or NAME@VERSION.`);
    const owner =
      sensor === ATMOSPHERE
        ? [sensor, choose('input', level, ANCILLARY_INPUTS)]
        : [findInstrument(sensor).id, choose('level', level, levelsOf(findInstrument(sensor).id))];
    return [[...owner, ...variable].join('.'), value.replace(/\s/g, '')] as const;
  });
  return Object.fromEntries(checked);
}

/** Every collection setting and its value: the sensors' own, under the user's. */
export function collectionSettings(overrides: Record<string, string>): Map<string, string> {
  const defaults = [
    ...SENSORS,
    ...SPECTROMETERS,
    { id: ATMOSPHERE, collections: ANCILLARY_COLLECTIONS },
  ].flatMap(({ id, collections }) =>
    Object.entries(collections).map(([key, name]) => [`${id}.${key}`, name] as const),
  );
  const all = [...new Map([...defaults, ...Object.entries(overrides)])];
  return new Map(
    all.filter(([setting, name]) => !(name === NONE && setting.startsWith(ATMOSPHERE))),
  );
}

/** The collection that a setting names, then its near-real-time twin. Nothing, if it is not set. */
export function collectionsOf(setting: string, overrides: Record<string, string>): Collection[] {
  const value = collectionSettings(overrides).get(setting);
  if (!value) return [];
  const [name, version] = value.split('@') as [string, string?];
  const own = { setting, name, version };
  const [owner, level] = setting.split('.');
  const twinned =
    owner !== ATMOSPHERE && level !== L1B && !name.endsWith('_NRT') && findSensor(owner).hasNrt;
  return twinned ? [own, { ...own, name: `${name}_NRT` }] : [own];
}

/** Those of a setting, and of any that adds labels to its name. */
export const collectionsUnder = (parent: string, overrides: Record<string, string>) =>
  [...collectionSettings(overrides).keys()]
    .filter((setting) => `${setting}.`.startsWith(`${parent}.`))
    .flatMap((setting) => collectionsOf(setting, overrides));

export const ancillaryCollections = (input: AncillaryInput, overrides: Record<string, string>) =>
  collectionsUnder(`${ATMOSPHERE}.${input}`, overrides);
