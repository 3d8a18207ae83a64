import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { awsSettings, python, ROOT } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';

/** A developer's own cluster, store, bucket or login must never be what the tests run on. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(TEMPORAL_|NEARBLUE_(STORE|EARTHDATA|TRAIN_ON|CONSOLE)|EARTHDATA_|OBPG_|AWS_)/.test(
          name,
        ),
    ),
  ),
  TEMPORAL_CONFIG_FILE: join(ROOT, 'dist/no-such-file.toml'),
  NETRC: join(ROOT, '.npmrc'),
  // Neither is an address, so a test that starts no server of its own stops before any request.
  NEARBLUE_EARTHDATA_CMR: 'none',
  ...awsSettings('none'),
  // The same tests must pass on a machine with a GPU.
  CUDA_VISIBLE_DEVICES: '',
};

/** A built checkout of a release, to run in place of this one while its promises are pinned. */
export const PINNED_CHECKOUT = process.env.NEARBLUE_PIN;
export const CLI = join(PINNED_CHECKOUT ?? ROOT, 'dist/cli.js');

/** Its address is set in the files that call `useSharedWorker`. */
export const sharedWorker = {};
const STARTS_A_RUN = /^(reprocess|matchup|train|rerun|models (promote|rollback))\b/;

/** Work goes to the shared worker if there is one. On a test's own server, one thread is cheapest. */
function options(words, env) {
  if (!STARTS_A_RUN.test(words.join(' '))) return {};
  if (env.TEMPORAL_ADDRESS) return { flags: { threads: 1 } };
  if ('TEMPORAL_ADDRESS' in env || !sharedWorker.address) return {};
  return { flags: { 'no-worker': true }, env: { TEMPORAL_ADDRESS: sharedWorker.address } };
}

/** Starts the built command line with `--json`. Flags are named without their dashes, and `files` are its arguments. */
export function start(command, { files = [], ...flags } = {}, env = {}) {
  const staff = options([command, ...files], env);
  const args = [
    ...files,
    ...Object.entries({ ...staff.flags, ...flags }).flatMap(([name, values]) =>
      [values].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
    ),
  ];
  const child = spawn(process.execPath, [CLI, command, '--json', ...args], {
    // The tests' servers are all on loopback, and Node.js is slow to start with more certificates.
    env: { ...ENV, NODE_EXTRA_CA_CERTS: undefined, ...staff.env, ...env },
    cwd: join(ROOT, 'dist'),
  });
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([code]) => ({
    code,
    stderr,
    ...(stdout && JSON.parse(stdout)),
  }));
  const said = async (pattern) => {
    while (!pattern.test(stderr)) {
      if ((await Promise.race([once(child.stderr, 'data'), ended])).code !== undefined)
        throw new Error(`It ended without ${pattern}:\n${stderr}`);
    }
  };
  return { child, ended, said };
}

export const attempt = (flags, env = {}) => start('reprocess', flags, env).ended;

/** Runs a command, which must succeed. */
export async function succeed(command, flags, env = {}) {
  const run = await start(command, flags, env).ended;
  if (run.code !== 0) throw new Error(`Exit code ${run.code}:\n${run.stderr}`);
  return run;
}

export const reprocess = (flags, env = {}) => succeed('reprocess', flags, env);

export const readCsv = (path) => parse(readFileSync(path), { columns: true });
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
export const openInXarray = (path, variables = [], more = {}) =>
  python('open_store.py', { path, variables, ...more });

/** Every file below a folder with its size and time, to show that nothing was written. */
export function snapshot(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => `${path} ${statSync(path).size} ${statSync(path).mtimeMs}`)
    .sort();
}

/** Expects a composite to equal NumPy's, to the stored precision, and gives the comparison. */
export function expectEqualToNumpy(request) {
  const found = python('compare_composite.py', { variable: 'Rrs_443', ...request });
  expect(found).toMatchObject({ ourCells: [found.cells, found.cells], countErrors: 0 });
  const tolerance = request.relative ? 5e-4 : 1e-6;
  expect(found.meanError).toBeLessThan(tolerance);
  expect(found.sdError).toBeLessThan(tolerance);
  return found;
}

/** Expects two runs to have made products with values, and the same ones in every cell. */
export function expectSameValues(run, other, env = {}) {
  const pairs = run.products.map(({ path }, i) => [path, other.products[i].path]);
  const found = python('same_values.py', { pairs }, env);
  expect(found).toMatchObject(other.products.map(() => ({ sameAxes: true, differing: 0 })));
  expect(Math.min(...found.map(({ cells }) => cells))).toBeGreaterThan(0);
}
