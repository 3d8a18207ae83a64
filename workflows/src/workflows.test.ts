// The workflows' own logic, on a real server with stand-ins for the activities.
import { join } from 'node:path';
import { parsePeriods } from '@nearblue/core/periods';
import { joinEmbeddedServer } from '@nearblue/temporal';
import { ROOT, scratchFolders } from '@nearblue/testing';
import { ApplicationFailure } from '@temporalio/common';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { rootFailure } from './failures';

const scratch = scratchFolders();
const [SETTINGS, REF] = [
  { store: 'store', sensor: 'seawifs' },
  { plan: 'plan', versions: 'v' },
];
const SUBJECT = { products: ['first', 'second'] };
const JOB = { settings: SETTINGS, period: parsePeriods('2010-03')[0], subject: SUBJECT };
const TARGETS = { products: [2, 3], others: [], reported: [], validated: [] };
const STEPS = [
  { kind: 'sums', nodes: [0] },
  { kind: 'composite', nodes: [1] },
  { kind: 'retrieval', nodes: [2, 3] },
];

const resultOf = ({ period }) => ({
  products: SUBJECT.products.map((product) => ({
    product,
    period: period.name,
    status: 'planned',
  })),
  batches: { built: 1, reused: 0 },
});
const planOf = (job, steps = STEPS) => ({
  result: resultOf(job),
  work: { ref: REF, steps, targets: TARGETS },
});
const readingOf = (job, kind) => ({
  result: resultOf(job),
  work: { ref: REF, steps: [{ kind, nodes: [0] }] },
});
const failure = (type) => ApplicationFailure.nonRetryable(`a ${type}`, type);

const USUAL = {
  planPeriod: ({ job }) => planOf(job),
  countScenesToBin: () => 1,
  binScenes: () => ({ damaged: false }),
  batchRows: () => [0],
  sumBatchRow: () => ({ tiles: [0], damaged: false }),
  listParts: ({ nodes }) => [0, 1].map((tileRow) => ({ tileRow, nodes })),
  writePart: ({ nodes, tileRow }) => `row ${tileRow} of ${nodes.join()}`,
  publishMaps: ({ nodes }) => nodes.map((node) => ({ cells: 20 * node })),
  unreadOrbits: () => [0],
  saveResults: (results) =>
    results.map(({ products }) => products.at(0)?.period ?? 'failed').join(),
  loadJobs: ({ indices }) =>
    indices.map((i) => ({ ...JOB, period: parsePeriods(`201${i}-01`)[0] })),
};
const SILENT = [
  'finishBatch',
  'finishMap',
  'readAncillaryFiles',
  'readOrbit',
  'checkOrbits',
  'notify',
  'recordFailure',
  'planMatchup',
];

let server, env, workers, running, calls, own;
const inputsOf = (name) => calls.filter(([called]) => called === name).map(([, input]) => input);

beforeAll(async () => {
  Runtime.install({ logger: new DefaultLogger('ERROR') });
  server = await joinEmbeddedServer(scratch(), () => undefined);
  env = await TestWorkflowEnvironment.createFromExistingServer({ address: server.address });
  const standIn = (name) => async (_store, input) => {
    calls.push([name, input]);
    return (own[name] ?? USUAL[name])?.(input, inputsOf(name).length);
  };
  const activities = Object.fromEntries(
    [...Object.keys(USUAL), ...SILENT].map((name) => [name, standIn(name)]),
  );
  const workflowBundle = { codePath: join(ROOT, 'dist/workflows.cjs') };
  workers = await Promise.all(
    [{ taskQueue: 'io', workflowBundle }, { taskQueue: 'cpu' }].map((options) =>
      Worker.create({ connection: env.nativeConnection, activities, ...options }),
    ),
  );
  running = Promise.all(workers.map((worker) => worker.run()));
});

afterAll(async () => {
  for (const worker of workers) worker.shutdown();
  await running;
  await env.teardown();
  await server.release();
});

/** Gives the workflow's result, or the failure at the root of its own. */
function run(type, args, activities = {}) {
  [calls, own] = [[], activities];
  return env.client.workflow
    .execute(type, { args, taskQueue: 'io', workflowId: expect.getState().currentTestName })
    .catch(({ cause }) => rootFailure(cause));
}

const buildPeriod = (activities, state = {}) =>
  run('buildPeriod', [JOB, { run: 'run', ...state }], activities);

describe('a period', () => {
  test('is built step by step, each map is checked against its parts, and only then is it published', async () => {
    const { products } = await buildPeriod();
    expect(calls.map(([name]) => name).filter((name, i, all) => name !== all[i - 1])).toEqual([
      ...['planPeriod', 'countScenesToBin', 'binScenes', 'batchRows', 'sumBatchRow', 'finishBatch'],
      ...[
        'listParts',
        'writePart',
        'finishMap',
        'listParts',
        'writePart',
        'finishMap',
        'publishMaps',
      ],
    ]);
    expect(inputsOf('finishMap').sort((a, b) => a.node - b.node)).toEqual(
      ['1', '2,3', '2,3'].map((nodes, i) => ({
        ...REF,
        node: i + 1,
        parts: [`row 0 of ${nodes}`, `row 1 of ${nodes}`],
      })),
    );
    expect(products).toMatchObject([
      { status: 'built', cells: 40 },
      { status: 'built', cells: 60 },
    ]);
  });

  test.each([
    ['ancillary-files', true],
    ['orbits', false],
  ])('is planned again from the same listing once its %s are read', async (kind, replanning) => {
    const { products } = await buildPeriod({
      planPeriod: ({ job }, round) => (round === 1 ? readingOf(job, kind) : planOf(job, [])),
    });
    expect(products).toHaveLength(2);
    // Granules that failed in an earlier run have their next try still to come.
    expect(inputsOf('planPeriod')[1]).toMatchObject({
      job: { replanning, orbitsTried: true },
      run: 'run',
      relist: false,
    });
  });

  test.each([
    ['a granule proves damaged', { binScenes: (_input, call) => ({ damaged: call === 1 }) }],
    [
      'a worker is of another version',
      {
        listParts(input, call) {
          if (call === 1) throw failure('StalePlanError');
          return USUAL.listParts(input);
        },
      },
    ],
  ])('is planned again from a new listing when %s', async (_what, activities) => {
    expect((await buildPeriod(activities)).products).toHaveLength(2);
    expect(inputsOf('planPeriod').map(({ relist }) => relist)).toEqual([undefined, true]);
    expect(inputsOf('publishMaps')).toHaveLength(1);
  });

  test('whose plan never settles fails, and publishes nothing', async () => {
    const failed = await buildPeriod({
      planPeriod: ({ job }) => readingOf(job, 'ancillary-files'),
    });
    expect(failed.message).toMatch(/keep changing/);
    expect([inputsOf('planPeriod').length, inputsOf('publishMaps')]).toEqual([6, []]);
  });

  test('whose map fails its check publishes nothing', async () => {
    const failed = await buildPeriod({ finishMap: () => Promise.reject(failure('CheckError')) });
    expect([failed.type, inputsOf('planPeriod').length, inputsOf('publishMaps')]).toEqual([
      'CheckError',
      1,
      [],
    ]);
  });

  test('goes on with the steps that its last history left, and says what they all built', async () => {
    const result = await buildPeriod({}, { planned: planOf(JOB, STEPS.slice(2)) });
    expect([inputsOf('planPeriod'), inputsOf('listParts').length, result.batches.built]).toEqual([
      [],
      1,
      1,
    ]);
  });
});

describe('a long run', () => {
  const quickly = { planPeriod: ({ job }) => planOf(job, []) };

  test('stores its results by the page, and a period that fails stops no other', async () => {
    const request = {
      settings: SETTINGS,
      periods: parsePeriods('2010-01..2010-05'),
      subjects: [SUBJECT],
    };
    const { type, message, details } = await run('reprocess', [request, { jobsPerPage: 2 }], {
      planPeriod: (input, call) =>
        call === 2 ? Promise.reject(failure('InputError')) : quickly.planPeriod(input),
    });
    expect([type, message]).toEqual(['PeriodsFailed', 'a InputError']);
    expect(details[0]).toMatchObject({
      pages: ['2010-01,failed', '2010-03,2010-04'],
      last: [{ products: [{ period: '2010-05' }, {}] }],
    });
    expect(inputsOf('recordFailure')).toMatchObject([
      {
        period: { name: '2010-02' },
        subject: SUBJECT,
        message,
        run: expect.getState().currentTestName,
      },
    ]);
    const plans = inputsOf('planPeriod');
    expect(new Set(plans.map(({ run }) => run)).size).toBe(1);
    expect(plans.map(({ job }) => job.brief)).toEqual([false, true, true, true, true]);
    expect(inputsOf('notify').map(({ event }) => event)).toEqual([
      'published',
      'failed',
      'published',
      'published',
      'published',
    ]);
  });

  const one = { settings: SETTINGS, periods: [JOB.period], subjects: [SUBJECT] };
  const refusing = { planPeriod: () => Promise.reject(failure('InputError')) };

  test('whose failure cannot be recorded still gives it, and tells the webhook', async () => {
    const full = ApplicationFailure.create({ message: 'The disk is full', nextRetryDelay: 1 });
    const { message } = await run('reprocess', [one], {
      ...refusing,
      recordFailure: () => Promise.reject(full),
    });
    expect([message, inputsOf('recordFailure').length]).toEqual(['a InputError', 3]);
    expect(inputsOf('notify')).toMatchObject([{ error: message }]);
  });

  test.each([
    ['in a dry run', { settings: { ...SETTINGS, dryRun: true } }, refusing, /^a InputError/],
    [
      'where only the validation fails',
      { insitu: { protocol: { name: 'any' } } },
      {
        planPeriod: ({ job }) => ({
          result: resultOf(job),
          work: { ref: REF, steps: [], targets: { ...TARGETS, validated: [2] } },
        }),
        planMatchup: refusing.planPeriod,
      },
      /published, but not validated: a InputError/,
    ],
  ])('records no failure %s', async (_where, more, activities, words) => {
    const { message } = await run('reprocess', [{ ...one, ...more }], activities);
    expect([message, inputsOf('recordFailure')]).toEqual([expect.stringMatching(words), []]);
  });

  test('of stored jobs goes on in a new history after each page', async () => {
    const list = { store: 'store', list: 'list', count: 3 };
    const results = await run('buildList', [list, { jobsPerPage: 2 }], quickly);
    expect(results).toMatchObject({
      pages: ['2010-01,2011-01'],
      last: [{ products: [{ period: '2012-01' }, {}] }],
    });
    const handle = env.client.workflow.getHandle(expect.getState().currentTestName);
    const [started] = (await handle.fetchHistory()).events;
    expect(started.workflowExecutionStartedEventAttributes.continuedExecutionRunId).not.toBe('');
  });
});
