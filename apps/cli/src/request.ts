import { existsSync } from 'node:fs';
import {
  airBehind,
  isFromAir,
  isFromRadiances,
  PRODUCT_NAMES,
  RADIANCE_NAMES,
  REFLECTANCE,
} from '@nearblue/catalogue';
import { earthdataSettings, type EarthdataSettings } from '@nearblue/earthdata';
import { choose, InputError } from '@nearblue/errors';
import { L2_FLAG_BITS } from '@nearblue/granules';
import { parseBbox, RESOLUTIONS } from '@nearblue/grid';
import {
  EARTHDATA,
  LEVELS,
  type AirSettings,
  type RadianceSettings,
  type ReprocessRequest,
  type Settings,
  type Subject,
} from '@nearblue/jobs';
import { climatologies, MAX_PERIODS, parsePeriods } from '@nearblue/periods';
import { isS3 } from '@nearblue/s3';
import { ATMOSPHERE, findInstrument, SENSOR_IDS } from '@nearblue/sensors';
import { choicesOf, unusedChoices } from './choices';
import type { Config } from './config';
import { placeOf } from './places';
import { spectrometerOf } from './radiance-choices';
import { assumedIn } from './sky-choices';

export const DEFAULT_PRODUCTS = 'reflectance,uv-reflectance,attenuation';
export const TABLE_PRODUCTS = 'uv-reflectance,attenuation';
export const DEFAULT_MAX_FAILED = '20%';
export const RETRIEVAL_UNITS = ['period', 'day'] as const;

/** A command's flags, over the settings file. */
export interface Options extends Config {
  config?: string;
  json?: boolean;
  worker?: boolean;
  climatology?: boolean;
  dryRun?: boolean;
  directS3?: boolean;
  /** The command's arguments. */
  files?: string[];
  /** The flags alone, without the settings file. */
  typed?: Config;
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

export const storeOf = ({ store = 'nearblue-store' }: Options) => placeOf('--store', store);

export function earthdataOf({ earthdata, directS3 }: Options): EarthdataSettings {
  return { ...earthdataSettings(earthdata, process.env), ...(directS3 && { directS3 }) };
}

export function sourceOf(options: Options, flag = '--source') {
  const { source: text = EARTHDATA, keepGranules } = options;
  const source = text === EARTHDATA ? text : placeOf(flag, text);
  return source === EARTHDATA || isS3(source)
    ? { source, earthdata: earthdataOf(options), keepGranules }
    : { source };
}

/** The atmosphere and the radiances come from `--source`, unless they have a place of their own. */
function ownSource(options: Options, flag: 'atmosphere' | 'radiances'): RadianceSettings {
  const own = options[flag];
  const { source, earthdata } =
    own === undefined ? sourceOf(options) : sourceOf({ ...options, source: own }, `--${flag}`);
  return { source, earthdata };
}

const airOf = (options: Options): AirSettings => ({
  ...ownSource(options, 'atmosphere'),
  assumed: assumedIn(options),
});

export function wholeNumber(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} ${text}: give a whole number from ${least} to ${most}.`);
}

export const threadsOf = ({ threads }: Options) =>
  threads === undefined ? undefined : wholeNumber('--threads', threads, 1, 999);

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
  flag = '--source',
): void {
  if (worker && !earthdata && !existsSync(source))
    throw new InputError(`${source}: no such folder. Check ${flag}.`);
}

export function requireSources(settings: Settings, options: Options): void {
  const { air, radiances, source } = settings;
  if (air)
    requireSource(air, options, options.atmosphere === undefined ? '--source' : '--atmosphere');
  if (source !== air?.source) requireSource(settings, options);
  if (radiances) requireSource(radiances, options, '--radiances');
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

export function mapProductsOf(text: string): string[] {
  const names = [...PRODUCT_NAMES, ...RADIANCE_NAMES];
  const products = chooseAll('product', text, names);
  if (products.length === 0)
    throw new InputError(`--products is empty. Choose from ${names.join(', ')}.`);
  return products;
}

/** Those that a table gives. */
export function productsOf(text: string): string[] {
  const products = mapProductsOf(text);
  const name = products.find(isFromRadiances);
  if (!name) return products;
  throw new InputError(
    `${name} is made from orbits, and not from a table. Use "nearblue reprocess --products ${name}", with --insitu to validate it.`,
  );
}

/** One that is no sensor of ocean colour gives nothing but the products of radiances. */
const isSpectrometerAlone = (sensor: string | undefined) =>
  sensor !== undefined && sensor !== ATMOSPHERE && !SENSOR_IDS.includes(findInstrument(sensor).id);

function sensorFor({ sensor }: Options, subjects: readonly Subject[]): string {
  const ofGranules = subjects.filter(
    ({ products, variable, fromRadiances }) =>
      !fromRadiances && (variable ?? !products.every(isFromAir)),
  );
  if (isSpectrometerAlone(sensor) && subjects.some(({ fromRadiances }) => !fromRadiances))
    throw new InputError(
      `${String(sensor)} gives only ${RADIANCE_NAMES.join(', ')}. For anything else, give --sensor ${SENSOR_IDS.join(', ')}.`,
    );
  if (subjects.some(({ fromRadiances }) => fromRadiances)) return spectrometerOf(sensor);
  if (ofGranules.length === 0 && (sensor ?? ATMOSPHERE) === ATMOSPHERE) return ATMOSPHERE;
  return findInstrument(required(sensor, '--sensor', 'modis-aqua')).id;
}

/** What `--products` is when left out. */
export function standardProducts({ sensor, variables }: Options): string {
  const standard = isSpectrometerAlone(sensor) ? RADIANCE_NAMES.join() : DEFAULT_PRODUCTS;
  return listOf(variables).length > 0 ? '' : standard;
}

/** The names of the products and variables. */
export const madeFor = (subjects: readonly Subject[]) =>
  subjects.flatMap(({ products, variable }) => variable ?? products);

function subjectsOf(options: Options): Subject[] {
  const variables = listOf(options.variables);
  const unusable = variables.find(
    (name) => !/^[A-Za-z]\w{0,63}$/.test(name) || RESERVED_NAMES.includes(name),
  );
  if (unusable)
    throw new InputError(
      `--variables ${unusable}: that is not a quantity to composite. Give a name such as chlor_a.`,
    );
  const standard = standardProducts(options);
  const named =
    variables.length > 0 && listOf(options.products).length === 0
      ? []
      : mapProductsOf(options.products ?? standard);
  const products = named.filter((name) => !isFromRadiances(name));
  const optional = variables.length > 0 && products.join() === REFLECTANCE;
  return [
    ...(products.length > 0 ? [{ products, optional }] : []),
    ...variables.map((variable) => ({ products: [], variable })),
    ...named.filter(isFromRadiances).map((name) => ({ products: [name], fromRadiances: true })),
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
  const subjects = subjectsOf(options);
  const products = subjects.flatMap((subject) => subject.products);
  const needsGranules = subjects.some(({ variable }) => variable) || !products.every(isFromAir);
  const sensor = sensorFor(options, subjects);
  const air = airBehind(products).length > 0 ? airOf(options) : undefined;
  if (options.insitu && !needsGranules)
    throw new InputError(
      '--insitu matches stations with granules, and these products use none. For a ground series, use "nearblue validate".',
    );
  const named = parsePeriods(required(options.period, '--period', '2012-OND'));
  const periods = options.climatology ? climatologies(named) : named;
  if (periods.length * subjects.length > MAX_PERIODS) {
    throw new InputError(
      `That is ${periods.length * subjects.length} composites, and one run makes at most ${MAX_PERIODS}. Split --period.`,
    );
  }
  const settings = {
    store: storeOf(options),
    sensor,
    ...(air && !needsGranules ? { source: air.source } : sourceOf(options)),
    ...(air && { air, keepGranules: options.keepGranules }),
    ...(products.some(isFromRadiances) && { radiances: ownSource(options, 'radiances') }),
    level: level === undefined ? undefined : choose('level', level, LEVELS),
    resolution:
      resolution === undefined ? undefined : choose('resolution', resolution, RESOLUTIONS),
    bbox: bbox === undefined ? undefined : parseBbox(bbox),
    ...flagsOf(options),
    maxFailedShare: parseShare('--max-failed', options.maxFailed ?? DEFAULT_MAX_FAILED),
    retrievePer: choose('--retrieve-per', options.retrievePer ?? 'period', RETRIEVAL_UNITS),
    ...choicesOf(options, listOf(options.method)),
    dryRun: options.dryRun ?? false,
  };
  return { settings, periods, subjects };
}

/** All that `reprocess` checks before it starts, with what it would warn of. */
export function checkedRequest(options: Options) {
  const request = toRequest(options);
  requireSources(request.settings, options);
  const products = request.subjects.flatMap((subject) => subject.products);
  return { request, warnings: unusedChoices(products, request.settings, options) };
}
