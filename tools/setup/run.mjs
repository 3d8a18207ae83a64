// The entry point of every npm script. It is plain JavaScript because it runs before anything is
// installed; it does the set-up that is missing, then the task.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, buildPackage } from './build.mjs';
import {
  findBrowser,
  installGis,
  installPackages,
  installPython,
  installSeaweedFs,
} from './install.mjs';
import { ROOT, say, succeeds } from './shell.mjs';

const NX = 'node_modules/nx/dist/bin/nx.js';
const [task = '', ...args] = process.argv.slice(2);

/**
 * Runs a Node.js program, and ends this process if it fails.
 * @param {string[]} argv
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function node(argv, options) {
  const { status } = spawnSync(process.execPath, argv, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs a built program in this process, so that signals reach it, and in the folder where the
 * user typed the command, so that relative paths mean what they seem to.
 * @param {string} name
 */
async function program(name) {
  await build();
  const entry = join(ROOT, `dist/${name}.js`);
  if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
  process.argv = [process.execPath, entry, ...args];
  await import(pathToFileURL(entry).href);
}

async function test() {
  await build();
  const python = await installPython();
  const gis = await installGis();
  const data = resolve(ROOT, process.env.NEARBLUE_REFERENCE_DATA ?? '../shared/data');
  if (!existsSync(data)) say(`no reference data at ${data}: the tests that need it are skipped`);
  const browser = findBrowser();
  if (!browser) say('no Chromium on the PATH: the tests that open reports in it are skipped');
  const seaweedfs = installSeaweedFs();
  if (!seaweedfs) say('no SeaweedFS: the tests of S3 run on moto alone');
  const tensorflow = succeeds(process.execPath, ['dist/cli.js', 'setup', '--tensorflow', 'cpu']);
  if (!tensorflow) {
    say('no native TensorFlow: the tests train on WebAssembly alone');
    node(['dist/cli.js', 'setup']);
  }
  if (
    process.env.NEARBLUE_REQUIRE_ALL &&
    !(python && gis && browser && seaweedfs && tensorflow && existsSync(data))
  ) {
    throw new Error('NEARBLUE_REQUIRE_ALL is set, so no test may be skipped.');
  }
  const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
  // A pattern searches the long suites too.
  const onlyFlags = args.every((arg) => arg.startsWith('-'));
  const suites = onlyFlags ? ['--config', 'jest.quick.config.mjs'] : [];
  node([...flags, 'node_modules/jest/bin/jest.js', ...suites, ...args], {
    env: {
      ...process.env,
      NEARBLUE_PYTHON: python,
      NEARBLUE_GIS_PYTHON: gis,
      NEARBLUE_BROWSER: browser,
      NEARBLUE_SEAWEEDFS: seaweedfs,
      NEARBLUE_HAS_TENSORFLOW: tensorflow ? '1' : undefined,
      NEARBLUE_REFERENCE_DATA: data,
    },
  });
}

function lint() {
  const flags = args.filter((arg) => arg.startsWith('-'));
  const named = args.filter((arg) => !flags.includes(arg));
  const paths = named.length > 0 ? named : ['.'];
  // The module-boundary rule reads Nx's cached project graph, and is silent without one.
  node([NX, 'show', 'projects'], { stdio: ['ignore', 'ignore', 2] });
  node(['node_modules/eslint/bin/eslint.js', '--max-warnings', '0', ...paths, ...flags]);
  node(['node_modules/prettier/bin/prettier.cjs', '--check', ...paths]);
  if (named.length > 0) return;
  // Circles of imports and unused code show only in the whole.
  node(['node_modules/oxlint/bin/oxlint', 'apps', 'e2e', 'libs', 'tools', 'workflows']);
  node(['node_modules/knip/bin/knip.js', '--no-progress']);
}

function typecheck() {
  // The console runs in a browser, and so has other globals than the rest. The build checks the kernels.
  for (const project of ['tsconfig.json', 'apps/console/tsconfig.json'])
    node(['node_modules/typescript/bin/tsc', '--project', project]);
}

/** @type {Record<string, (() => void | Promise<void>) | undefined>} */
const TASKS = {
  build: buildPackage,
  programs: build,
  test,
  lint,
  typecheck,
  python: async () => void (await installPython()),
  affected: () => node([NX, 'affected', '--targets=lint,typecheck,test', ...args]),
  cli: () => program('cli'),
  models: () => program('models'),
  bench: () => program('bench'),
  fixtures: () => program('fixtures'),
  'stand-in': () => program('stand-in'),
};

try {
  const run = TASKS[task];
  if (!run) throw new Error(`the tasks are ${Object.keys(TASKS).join(', ')}.`);
  if (task !== 'python') await installPackages();
  await run();
} catch (error) {
  say(error instanceof Error ? error.message : String(error));
  process.exit(1);
}
