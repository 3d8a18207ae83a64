import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} message */
export const say = (message) => process.stderr.write(`nearblue: ${message}\n`);

/**
 * Runs a set-up command with its output on stderr, so that stdout stays free for `--json`.
 * @param {string} command
 * @param {string[]} args
 */
export function succeeds(command, args) {
  const shell = process.platform === 'win32' && command === 'npm';
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], shell }).status === 0;
}

/**
 * Does `work` unless `stamp` shows that it was last done from the same files.
 * @param {string} stamp
 * @param {string[]} files
 * @param {() => void | Promise<void>} work
 */
export async function whenChanged(stamp, files, work) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(join(ROOT, file)));
  const digest = hash.digest('hex');
  const path = join(ROOT, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === digest) return;
  await work();
  writeFileSync(path, digest);
}
