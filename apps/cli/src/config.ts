import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { InputError, messageOf } from '@nearblue/core/errors';
import { chooseSetting, dashed, readSettingsText } from '@nearblue/core/text';
import { parse } from 'yaml';
import * as z from 'zod';
import { givenFor, SETTINGS } from './choices';

export const CONFIG_FILE = 'nearblue.config.yaml';

/** Values are brought to the text that the command line gives, and then checked alike. */
const scalar = z.union([z.string(), z.number()], 'give one value').transform(String);
const list = z.union(
  [scalar, z.array(scalar).transform((items) => items.join(','))],
  'give a list, such as [a, b]',
);

const pairList = z
  .record(z.string(), scalar)
  .transform((values) => Object.entries(values).map((pair) => pair.join('=')));
const pairs = pairList.transform((items) => items.join(','));

const yesOrNo = z.boolean('give true or false');

const SCHEMA = z
  .object({
    store: scalar,
    threads: scalar,
    sensor: scalar,
    period: scalar,
    source: scalar,
    atmosphere: scalar,
    radiances: scalar,
    level: scalar,
    resolution: scalar,
    maxFailed: scalar,
    retrievePer: scalar,
    dateOrder: scalar,
    timeZone: scalar,
    sheet: scalar,
    column: z.union(
      [scalar.transform((pair) => [pair]), z.array(scalar), pairList],
      'give lines such as "lat: GPS_Y"',
    ),
    protocol: scalar,
    box: scalar,
    maxHours: scalar,
    maxKm: scalar,
    minValid: scalar,
    minPixels: scalar,
    statistic: scalar,
    outlierSd: scalar,
    maxCv: scalar,
    minScore: scalar,
    products: list,
    variables: list,
    bbox: list,
    flags: list,
    allowFlags: list,
    method: list,
    assume: z.union([list, pairs], 'give lines such as "aot: 0.1"'),
    iops: yesOrNo,
    keepGranules: yesOrNo,
    earthdata: z.record(z.string(), z.unknown(), 'give indented lines such as "connections: 2"'),
  })
  .partial();

export type Config = z.infer<typeof SCHEMA>;

const WITH_PRODUCTS = z.object({
  ...SCHEMA.shape,
  ...Object.fromEntries(
    SETTINGS.map(({ name, kind }) => [
      name,
      (kind === 'switch' ? yesOrNo : kind === 'numbers' ? list : scalar).optional(),
    ]),
  ),
});
export const PATHS = [
  'store',
  'source',
  'atmosphere',
  'radiances',
  ...SETTINGS.flatMap(({ name, kind }) => (kind === 'table' ? name : [])),
];

function parseConfig(text: string): Config {
  const document: unknown = parse(text) ?? {};
  if (typeof document !== 'object' || document === null || Array.isArray(document))
    throw new Error('it must hold lines such as "sensor: modis-aqua"');
  // A legacy code page does no harm in a comment, but in a path it would have to be guessed.
  if (JSON.stringify(document).includes('\ufffd'))
    throw new Error('it is not saved as UTF-8 or UTF-16');
  const names = Object.keys(WITH_PRODUCTS.shape);

  const entries = Object.entries(document)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => [chooseSetting('setting', key, names), value as unknown]);
  const { data, error } = WITH_PRODUCTS.safeParse(Object.fromEntries(entries));
  if (error)
    throw new Error(`for ${dashed(String(error.issues[0].path[0]))}, ${error.issues[0].message}`);
  earthdataSettings(data.earthdata);
  return data;
}

/** A place as it is named from any folder. */
export const placeFrom = (folder: string, place: string) =>
  /^(\w+:\/\/|~|earthdata$|$)/.test(place) ? place : resolve(folder, place);

export function findConfig(named: string | undefined): string | undefined {
  const path = resolve(named ?? CONFIG_FILE);
  return existsSync(path) ? path : undefined;
}

/** Settings from a YAML file, named like the flags. Its paths are relative to the file. */
export function readConfig(named: string | undefined): Config {
  const path = findConfig(named);
  if (!path) {
    if (named) throw new InputError(`${resolve(named)}: no such file. Check --config.`);
    return {};
  }
  try {
    const config = parseConfig(readSettingsText(path).replace(/:\u00a0/g, ': '));
    for (const key of PATHS) {
      const value = givenFor(config, key);
      if (typeof value === 'string')
        Object.assign(config, { [key]: placeFrom(dirname(path), value) });
    }
    return config;
  } catch (error) {
    throw new InputError(
      `${path}: ${messageOf(error).split('\n')[0].replace(/[.:]$/, '')}. Correct the file.`,
    );
  }
}
