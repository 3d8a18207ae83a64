import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { choose, InputError, messageOf } from '@nearblue/errors';
import { parse } from 'yaml';
import { z } from 'zod';

export const CONFIG_FILE = 'nearblue.config.yaml';
const MAX_CONFIG_BYTES = 65_536;

/** Values are brought to the text that the command line gives, and then checked alike. */
const scalar = z.union([z.string(), z.number()], 'give one value').transform(String);
const list = z.union(
  [scalar, z.array(scalar).transform((items) => items.join(','))],
  'give a list, such as [a, b]',
);

const SCHEMA = z
  .object({
    store: scalar,
    threads: scalar,
    sensor: scalar,
    period: scalar,
    source: scalar,
    level: scalar,
    resolution: scalar,
    maxFailed: scalar,
    retrievePer: scalar,
    products: list,
    variables: list,
    bbox: list,
    flags: list,
    allowFlags: list,
    method: list,
    iops: z.boolean('give true or false'),
  })
  .partial();

export type Config = z.infer<typeof SCHEMA>;

const dashed = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Editors on Windows save UTF-16, with a byte-order mark. */
function readText(path: string): string {
  if (!statSync(path).isFile() || statSync(path).size > MAX_CONFIG_BYTES)
    throw new Error('it is not a file of at most 64 KiB');
  const bytes = readFileSync(path);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/:\u00a0/g, ': ');
}

function parseConfig(text: string): Config {
  const document: unknown = parse(text) ?? {};
  if (typeof document !== 'object' || document === null || Array.isArray(document))
    throw new Error('it must hold lines such as "sensor: modis-aqua"');
  // A legacy code page does no harm in a comment, but in a path it would have to be guessed.
  if (JSON.stringify(document).includes('\ufffd'))
    throw new Error('it is not saved as UTF-8 or UTF-16');
  const names = Object.keys(SCHEMA.shape);
  const known = names.map(dashed);
  const entries = Object.entries(document)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => [
      names[known.indexOf(choose('setting', names.includes(key) ? dashed(key) : key, known))],
      value as unknown,
    ]);
  const { data, error } = SCHEMA.safeParse(Object.fromEntries(entries));
  if (error)
    throw new Error(`for ${dashed(String(error.issues[0].path[0]))}, ${error.issues[0].message}`);
  return data;
}

/** Settings from a YAML file, named like the flags. Its paths are relative to the file. */
export function readConfig(named: string | undefined): Config {
  const path = resolve(named ?? CONFIG_FILE);
  if (!existsSync(path)) {
    if (named) throw new InputError(`${path}: no such file. Check --config.`);
    return {};
  }
  try {
    const config = parseConfig(readText(path));
    for (const key of ['store', 'source'] as const) {
      const value = config[key];
      if (value && !/^(\w+:\/\/|~|earthdata$)/.test(value))
        config[key] = resolve(dirname(path), value);
    }
    return config;
  } catch (error) {
    throw new InputError(
      `${path}: ${messageOf(error).split('\n')[0].replace(/[.:]$/, '')}. Correct the file.`,
    );
  }
}
