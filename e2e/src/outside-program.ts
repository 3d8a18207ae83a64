// A user's TypeScript program, in a project that has installed the package and run the demo at 1deg.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';

const SPECTRA = {
  ...{ Rrs_410: [0.008, 0.004], Rrs_443: [0.007, 0.004], Rrs_486: [0.005, 0.0045] },
  ...{ Rrs_551: [0.002, 0.003], Rrs_671: [0.0002, 0.0004] },
};
const JOB = {
  sensor: 'viirs-snpp',
  period: '2012-10',
  source: 'nearblue-store/simulated/v1/viirs-snpp-1deg',
};

const PROGRAM = `
import { writeFileSync } from 'node:fs';
import { CancelledError, InputError, openStore, retrieve, type Options, type Progress, type Result } from 'nearblue';

const { Kd_380, flags } = await retrieve({ sensor: 'viirs-snpp', products: ['attenuation'], spectra: ${JSON.stringify(SPECTRA)} });
const retrieved: number[][] = [Kd_380, flags];

export const store = await openStore('./of-library', { threads: 1 });
const job: Options<'reprocess'> = ${JSON.stringify(JOB)};
const stopping = new AbortController();
const steps: Progress[] = [];

// Both at once, so that the first to end must leave the other its server.
const [cancelled, made] = await Promise.all([
  store
    .reprocess({ ...job, period: '2012-11', signal: stopping.signal, onProgress: () => stopping.abort() })
    .catch((error: unknown) => error instanceof CancelledError),
  store.reprocess({ ...job, onProgress: (step) => steps.push(step) }),
]);
const summary: Result<'reprocess'> = made;
export const { products } = await store.status();
const periods: string[] = products.map(({ period }) => period);
const { runs } = await store.runs.list();

const refused = await Promise.all(
  [
    // @ts-expect-error: there is no such flag
    store.reprocess({ ...job, sensors: 'seawifs' }),
    // @ts-expect-error: a product's own setting is a number
    store.reprocess({ ...job, wind: true }),
    // @ts-expect-error: the model is missing
    store.train({ sensor: 'seawifs' }),
  ].map((call) => call.catch((error: unknown) => error instanceof InputError)),
);
// @ts-expect-error: results have types too
void summary.granules.lost;

await store.close();
const listeners = process.listenerCount('SIGINT') + process.listenerCount('SIGTERM');
writeFileSync('found.json', JSON.stringify({ retrieved, cancelled, summary, periods, runs, steps, refused, listeners }));
`;

export function expectLibrary(cwd, env) {
  const run = (...args) =>
    spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: 300_000 });
  const quiet = { status: 0, stdout: '', stderr: '' };
  const command = (...args) =>
    JSON.parse(run('node_modules/nearblue/dist/cli.js', ...args, '--json').stdout);

  const project = join(cwd, 'types');
  for (const types of ['@types/node', 'undici-types'])
    cpSync(join(ROOT, 'node_modules', types), join(project, 'node_modules', types), {
      recursive: true,
    });
  writeFileSync(join(project, 'main.mts'), PROGRAM);
  for (const module of [['nodenext'], ['esnext', '--moduleResolution', 'bundler']]) {
    const checked = run(
      ...[join(ROOT, 'node_modules/typescript/bin/tsc'), 'types/main.mts', '--module', ...module],
      ...[
        '--strict',
        '--declaration',
        '--skipLibCheck',
        'false',
        '--target',
        'es2022',
        '--lib',
        'es2022',
      ],
      ...['--types', 'node', '--typeRoots', 'types/node_modules/@types', '--listFiles'],
    );
    // Beside any error, these are the files that it read: the declarations lean on no other package.
    const lines = checked.stdout.trim().split('\n');
    expect(
      lines.filter((line) => !/^\/.*\/(typescript\/lib|types\/node_modules)\//.test(line)),
    ).toEqual([expect.stringMatching(/dist\/index\.d\.ts$/), expect.stringMatching(/main\.mts$/)]);
    expect(checked.status).toBe(0);
  }

  expect(run('types/main.mjs')).toMatchObject(quiet);
  const found = JSON.parse(readFileSync(join(cwd, 'found.json'), 'utf8'));
  expect(found).toMatchObject({ cancelled: true, refused: [true, true, true], listeners: 0 });
  expect(found.periods).toEqual(Array(3).fill(JOB.period));
  expect(found.runs.map(({ state }) => state).sort()).toEqual(['cancelled', 'completed']);
  const { id } = found.runs.find(({ state }) => state === 'completed');
  expect(found.steps[0]).toMatchObject({ run: id, stage: 'started' });
  expect(found.steps.at(-1).stage).toContain(JOB.period);

  const rows = [0, 1].map((row) => Object.values(SPECTRA).map((values) => values[row]));
  writeFileSync(join(cwd, 'in.csv'), [Object.keys(SPECTRA), ...rows].join('\n'));
  command('retrieve', 'in.csv', '--out=out.csv', '--sensor=viirs-snpp', '--products=attenuation');
  const written = parse(readFileSync(join(cwd, 'out.csv')), { columns: true, cast: true });
  expect(found.retrieved).toEqual([
    written.map(({ Kd_380 }) => expect.closeTo(Kd_380, 7)),
    written.map(({ flags }) => flags),
  ]);

  const flags = Object.entries(JOB).map(([name, value]) => `--${name}=${value}`);
  const summary = command('reprocess', ...flags, '--store=of-command');
  expect(JSON.stringify(found.summary).replaceAll('of-library', 'of-command')).toBe(
    JSON.stringify(summary),
  );
  const chunkOf = ({ products }) => readFileSync(join(products.at(-1).path, 'Kd_380/c/0/0/0'));
  expect(chunkOf(found.summary).equals(chunkOf(summary))).toBe(true);
}
