import { choose, InputError } from '@nearblue/errors';
import { findSensor, SENSORS } from '@nearblue/sensors';

export interface Collection {
  /** The setting that names it, such as `pace-oci.l3m`. */
  setting: string;
  name: string;
  version?: string;
}

/** Checks lines such as `pace-oci.l3m.chlor_a: PACE_OCI_L3M_BGC@3.2`. */
export function parseCollections(lines: Record<string, string>): Record<string, string> {
  const checked = Object.entries(lines).map(([key, value]) => {
    const [sensor, level = '', ...variable] = key.split('.');
    if (!/^[\w.-]+(\s*@\s*[\w.-]+)?$/.test(value.trim()))
      throw new InputError(`For the collection ${key}, give NAME or NAME@VERSION.`);
    const setting = [
      findSensor(sensor).id,
      choose('level', level, ['l2', 'l3b', 'l3m']),
      ...variable,
    ];
    return [setting.join('.'), value.replace(/\s/g, '')] as const;
  });
  return Object.fromEntries(checked);
}

/** Every collection setting and its value: the sensors' own, under the user's. */
export function collectionSettings(overrides: Record<string, string>): Map<string, string> {
  const defaults = SENSORS.flatMap(({ id, collections }) =>
    Object.entries(collections).map(([key, name]) => [`${id}.${key}`, name] as const),
  );
  return new Map([...defaults, ...Object.entries(overrides)]);
}

/** The collection that a setting names, then its near-real-time twin. Nothing, if it is not set. */
export function collectionsOf(setting: string, overrides: Record<string, string>): Collection[] {
  const value = collectionSettings(overrides).get(setting);
  if (!value) return [];
  const [name, version] = value.split('@') as [string, string?];
  const own = { setting, name, version };
  const twinned = !name.endsWith('_NRT') && findSensor(setting.split('.')[0]).hasNrt;
  return twinned ? [own, { ...own, name: `${name}_NRT` }] : [own];
}
