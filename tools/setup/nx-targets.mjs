// Gives every project its `lint` and `test` targets, so that a project.json holds only a name and a layer.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './shell.mjs';

const read = (/** @type {string} */ file) => readFileSync(join(ROOT, file), 'utf8');

const LINT = {
  command: 'node tools/setup/run.mjs lint {projectRoot}',
  cache: true,
  inputs: ['default', '^default', 'tooling', 'lintRules'],
};

/**
 * @param {string} file a project.json
 * @returns {Record<string, import('nx/src/devkit-exports').TargetConfiguration>}
 */
function targetsOf(file) {
  const suites = readdirSync(join(ROOT, dirname(file)), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => read(join(dirname(file), name)));
  if (suites.length === 0) return { lint: LINT };
  // Projects above the libraries run built programs, and a test reaches the checkout through `ROOT`.
  const seesEverything =
    !/"layer:(core|format|product|stage)"/.test(read(file)) ||
    suites.some((text) => /\bROOT\b/.test(text));
  const test = {
    command: 'node tools/setup/run.mjs test {projectRoot}/',
    cache: true,
    dependsOn: [{ projects: ['setup'], target: 'build' }],
    inputs: [seesEverything ? 'everything' : 'default', '^default', 'tooling', 'testing'],
  };
  return { lint: LINT, test };
}

/** @type {import('nx/src/devkit-exports').CreateNodes} */
export const createNodes = [
  '**/{project.json,*.test.ts}',
  (files) =>
    files
      .filter((file) => file.endsWith('project.json'))
      .map((file) => [file, { projects: { [dirname(file)]: { targets: targetsOf(file) } } }]),
];
