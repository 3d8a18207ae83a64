import { InputError } from '@nearblue/core/errors';
import { chooseSetting, dashed } from '@nearblue/core/text';
import { isLoopback } from '../index';
import * as z from 'zod';
import { parseCollections } from './collections';

function isSafeAddress(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const url = new URL(text);
  const encrypted = url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url));
  return encrypted && !url.username && !url.password && !url.search;
}

const ADDRESS = 'give an https:// address, with no password or query in it';
const address = z
  .string(ADDRESS)
  .trim()
  .refine(isSafeAddress, ADDRESS)
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

function between(least: number, most: number) {
  const advice = `give a number from ${least} to ${most}`;
  return z.coerce.number(advice).min(least, advice).max(most, advice);
}
const count = (most: number) => between(1, most).int('give a whole number');

/** No secret is a setting: settings are stored in plans and in workflow histories. */
const SCHEMA = z.object({
  cmr: address.default('https://cmr.earthdata.nasa.gov'),
  login: address.default('https://urs.earthdata.nasa.gov'),
  obpg: address.default('https://oceandata.sci.gsfc.nasa.gov'),
  /** The hosts that may see the token, besides `obpg`. */
  dataHosts: z
    .preprocess(
      (value) => (typeof value === 'string' ? value.split(',') : value),
      z.array(address, 'give a list of addresses'),
    )
    .default([
      'https://obdaac-tea.earthdatacloud.nasa.gov',
      'https://data.gesdisc.earthdata.nasa.gov',
      'https://data.laadsdaac.earthdatacloud.nasa.gov',
      'https://ladsweb.modaps.eosdis.nasa.gov',
    ]),
  directS3: z.union([z.boolean(), z.stringbool()], 'give true or false').default(false),
  s3Credentials: address.default('https://obdaac-tea.earthdatacloud.nasa.gov/s3credentials'),
  s3Region: z.string('give a name such as us-west-2').default('us-west-2'),
  s3Endpoint: address.optional(),
  connections: count(32).default(2),
  requestsPerSecond: between(0.01, 1000).default(2),
  attempts: count(1000).default(8),
  stallSeconds: between(0.1, 3600).default(60),
  collections: z
    .record(
      z.string(),
      z.string('give a collection name'),
      'give lines such as "pace-oci.l3m: PACE_OCI_L3M_AOP"',
    )
    .default({})
    .transform(parseCollections),
});

export type EarthdataSettings = z.infer<typeof SCHEMA> & {
  /** Logs in as `DEMO_LOGIN`, so that the demo neither needs nor sees the user's own. */
  demo?: boolean;
};

const NAMES = Object.keys(SCHEMA.shape);
const SECRET_NAME = /token|pass|user|key|secret/i;

export const variableFor = (name: string) =>
  `NEARBLUE_EARTHDATA_${dashed(name).replaceAll('-', '_').toUpperCase()}`;

function nameOf(key: string): string {
  if (SECRET_NAME.test(key)) {
    throw new InputError(
      `earthdata.${key} is not a setting, because settings are stored. Put the login in EARTHDATA_TOKEN or .netrc.`,
    );
  }
  return chooseSetting('earthdata setting', key, NAMES);
}

/** The settings file's `earthdata` section, under the environment's overrides. */
export function earthdataSettings(
  section: object = {},
  env: NodeJS.ProcessEnv = {},
): EarthdataSettings {
  const inFile = Object.entries(section)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => [nameOf(key), value as unknown] as const);
  const inEnv = NAMES.filter((name) => env[variableFor(name)]).map(
    (name) => [name, env[variableFor(name)]] as const,
  );
  const { data, error } = SCHEMA.safeParse(Object.fromEntries([...inFile, ...inEnv]));
  if (data) return data;
  const [{ path, message }] = error.issues;
  const name = String(path[0]);
  throw new InputError(
    `For ${env[variableFor(name)] ? variableFor(name) : `earthdata.${dashed(name)}`}, ${message}.`,
  );
}
