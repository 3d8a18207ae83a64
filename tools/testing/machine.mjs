// Prints what, outside the checkout, decides which tests run and on what. It is part of the key of Nx's cache.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const { env } = process;

/** @type {(path: string, depth?: number) => string[]} */
function describe(path, depth = Infinity) {
  if (!existsSync(path)) return [];
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  const names = depth > 0 ? readdirSync(path).sort() : [];
  return [path, ...names.flatMap((name) => describe(join(path, name), depth - 1))];
}

const programs = ['chromium', 'chromium-browser', 'google-chrome', 'temporal', 'g++'];
const cache =
  env.NEARBLUE_CACHE ?? join(env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'nearblue');
console.log(
  [
    `${process.version} ${process.platform} ${process.arch}`,
    ...Object.entries(env)
      .filter(([name]) => /^(NEARBLUE_|TZ$)/.test(name))
      .sort(),
    ...describe(resolve(env.NEARBLUE_REFERENCE_DATA ?? '../shared/data')),
    ...describe('.venv/nearblue-installed'),
    ...describe('node_modules/.cache/gis/installed'),
    ...describe(cache, 2),
    ...(env.PATH ?? '')
      .split(process.platform === 'win32' ? ';' : ':')
      .flatMap((folder) => programs.flatMap((name) => describe(join(folder, name), 0))),
  ].join('\n'),
);
