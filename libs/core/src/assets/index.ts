import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder)
    throw new Error('The nearblue package is incomplete. Reinstall it.');
  return findPackageRoot(dirname(folder));
}

const ROOT = findPackageRoot(dirname(fileURLToPath(import.meta.url)));

/** A file of this package, found alike from the sources, from `dist/` and once installed. */
export function assetPath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** A file of the reference data, which a checkout's tools use and the package does not hold. */
export function referencePath(file: string): string {
  return resolve(ROOT, process.env.NEARBLUE_REFERENCE_DATA ?? '../shared/data', file);
}

/** The folder for what this machine can fetch or make again. */
export function cachePath(env = process.env): string {
  return resolve(
    env.NEARBLUE_CACHE ?? join(env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'nearblue'),
  );
}

/** A data file of one of this package's dependencies. */
export function readDependencyFile(specifier: string): Buffer {
  return readFileSync(createRequire(assetPath('package.json')).resolve(specifier));
}

export const VERSION = (
  JSON.parse(readFileSync(assetPath('package.json'), 'utf8')) as { version: string }
).version;
