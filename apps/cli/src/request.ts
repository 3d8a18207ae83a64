import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { PRODUCT_NAMES, REFLECTANCE } from '@nearblue/catalogue';
import { earthdataSettings, type EarthdataSettings } from '@nearblue/earthdata';
import { choose, InputError } from '@nearblue/errors';
import { L2_FLAG_BITS } from '@nearblue/granules';
import { parseBbox, RESOLUTIONS } from '@nearblue/grid';
import {
  EARTHDATA,
  LEVELS,
  type ReprocessRequest,
  type Settings,
  type Subject,
} from '@nearblue/jobs';
import { climatologies, MAX_PERIODS, parsePeriods } from '@nearblue/periods';
import { formatS3, isS3, parseS3 } from '@nearblue/s3';
import { findSensor } from '@nearblue/sensors';
import { choicesOf } from './choices';
import type { Config } from './config';

export const DEFAULT_PRODUCTS = 'reflectance,uv-reflectance,attenuation';
export const TABLE_PRODUCTS = 'uv-reflectance,attenuation';
export const DEFAULT_MAX_FAILED = '20%';

/** A command's flags, over the settings file. */
export interface Options extends Config {
  json?: boolean;
  worker?: boolean;
  climatology?: boolean;
  dryRun?: boolean;
  directS3?: boolean;
  /** The command's arguments. */
  files?: string[];
  insitu?: string[];
  where?: string[];
  out?: string;
}

const RESERVED_NAMES = ['time', 'time_bnds', 'lat', 'lon', 'crs', 'nobs', 'nscenes'];

export const listOf = (text = '') => [
  ...new Set(
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ),
];
const chooseAll = (what: string, text: string | undefined, choices: readonly string[]) => [
  ...new Set(listOf(text).map((item) => choose(what, item, choices))),
];

/** A folder or an S3 address, in the one form that keys and workflow ids are made from. */
export function placeOf(flag: string, text: string): string {
  if (text.trim() === '') throw new InputError(`${flag} is empty. Give it a folder.`);
  if (isS3(text)) return formatS3(parseS3(text));
  const scheme = /^\w+:\/\//.exec(text)?.[0];
  if (scheme) {
    throw new InputError(
      `${flag} cannot be a ${scheme} address. Give a folder or s3://BUCKET/FOLDER${flag === '--source' ? ', or earthdata' : ''}.`,
    );
  }
  return resolve(text.replace(/^~(?=$|\/)/, homedir()));
}

export const storeOf = ({ store = 'nearblue-store' }: Options) => placeOf('--store', store);

export function earthdataOf({ earthdata, directS3 }: Options): EarthdataSettings {
  return { ...earthdataSettings(earthdata, process.env), ...(directS3 && { directS3 }) };
}

export function sourceOf(options: Options) {
  const { source: text = EARTHDATA, keepGranules } = options;
  const source = text === EARTHDATA ? text : placeOf('--source', text);
  return source === EARTHDATA || isS3(source)
    ? { source, earthdata: earthdataOf(options), keepGranules }
    : { source };
}

export function threadsOf({ threads }: Options): number | undefined {
  if (threads === undefined) return undefined;
  if (/^[1-9]\d{0,2}$/.test(threads)) return Number(threads);
  throw new InputError(`--threads ${threads}: give a whole number from 1 to 999.`);
}

export function parseShare(flag: string, text: string): number {
  const [, digits, percent] = /^\s*(\d*\.?\d+)\s*(%?)\s*$/.exec(text) ?? [];
  const share = Number(digits) / (percent ? 100 : 1);
  if (share <= 1) return share;
  throw new InputError(`${flag} ${text}: give a percentage such as 5%, or a share from 0 to 1.`);
}

/** Only a worker in this process is sure to see a folder as the command does. */
export function requireSource(
  { source, earthdata }: Pick<Settings, 'source' | 'earthdata'>,
  { worker }: Options,
): void {
  if (worker && !earthdata && !existsSync(source))
    throw new InputError(`${source}: no such folder. Check --source.`);
}

export function flagsOf({ flags, allowFlags }: Options): Pick<Settings, 'flags' | 'allowFlags'> {
  if (flags !== undefined && listOf(flags).length === 0)
    throw new InputError('--flags is empty. Name some flags, or give "none".');
  const names = L2_FLAG_BITS.filter((name) => name !== 'SPARE');
  return {
    flags:
      flags === undefined ? undefined : chooseAll('flag', flags === 'none' ? '' : flags, names),
    allowFlags: chooseAll('flag', allowFlags, names),
  };
}

export function productsOf(text: string): string[] {
  const products = chooseAll('product', text, PRODUCT_NAMES);
  if (products.length === 0)
    throw new InputError(`--products is empty. Choose from ${PRODUCT_NAMES.join(', ')}.`);
  return products;
}

function subjectsOf(options: Options): Subject[] {
  const variables = listOf(options.variables);
  const unusable = variables.find(
    (name) => !/^[A-Za-z]\w{0,63}$/.test(name) || RESERVED_NAMES.includes(name),
  );
  if (unusable)
    throw new InputError(
      `--variables ${unusable}: that is not a quantity to composite. Give a name such as chlor_a.`,
    );
  const products =
    variables.length > 0 && listOf(options.products).length === 0
      ? []
      : productsOf(options.products ?? DEFAULT_PRODUCTS);
  const optional = variables.length > 0 && products.join() === REFLECTANCE;
  return [
    ...(products.length > 0 ? [{ products, optional }] : []),
    ...variables.map((variable) => ({ products: [], variable })),
  ];
}

export function required(value: string | undefined, flag: string, example: string): string {
  if (value === undefined)
    throw new InputError(`${flag} is missing. Add it, as in "${flag} ${example}".`);
  return value;
}

/** Checks every setting, before any server starts. */
export function toRequest(options: Options): ReprocessRequest {
  const { level, resolution, bbox } = options;
  const sensor = findSensor(required(options.sensor, '--sensor', 'modis-aqua')).id;
  const named = parsePeriods(required(options.period, '--period', '2012-OND'));
  const periods = options.climatology ? climatologies(named) : named;
  const subjects = subjectsOf(options);
  if (periods.length * subjects.length > MAX_PERIODS) {
    throw new InputError(
      `That is ${periods.length * subjects.length} composites, and one run makes at most ${MAX_PERIODS}. Split --period.`,
    );
  }
  const settings = {
    store: storeOf(options),
    sensor,
    ...sourceOf(options),
    level: level === undefined ? undefined : choose('level', level, LEVELS),
    resolution:
      resolution === undefined ? undefined : choose('resolution', resolution, RESOLUTIONS),
    bbox: bbox === undefined ? undefined : parseBbox(bbox),
    ...flagsOf(options),
    maxFailedShare: parseShare('--max-failed', options.maxFailed ?? DEFAULT_MAX_FAILED),
    retrievePer: choose('--retrieve-per', options.retrievePer ?? 'period', ['period', 'day']),
    ...choicesOf(options, listOf(options.method)),
    dryRun: options.dryRun ?? false,
  };
  return { settings, periods, subjects };
}
