import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { downloadTasks } from '@nearblue/download';
import { parsePeriods } from '@nearblue/core/periods';
import { planPeriod } from '@nearblue/graph';
import { createStore } from '@nearblue/store';
import { joinEmbeddedServer } from '@nearblue/temporal';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { Client, Connection } from '@temporalio/client';
import { withoutOperatorService } from './breakable';
import { attempt, expectEqualToNumpy, readJson, reprocess, start } from './cli';
import { swath } from './granules';
import { nearblue, until } from './operator';
import { MARCH } from './servers';

const scratch = scratchFolders();
const serverFile = (store) => join(store, 'temporal/server.json');

/** Granules in nine batches, so that a run lasts long enough to be disturbed. */
async function season() {
  const source = scratch();
  const files = [];
  for (const month of ['03', '04', '05']) {
    for (const day of ['01', '02', '11', '21'])
      files.push(
        await swath(source, `2010-${month}-${day}T17:00`, {
          brightness: () => 0.5 + files.length / 12,
        }),
      );
  }
  const flags = {
    store: scratch(),
    sensor: 'modis-aqua',
    source,
    period: '2010-MAM',
    resolution: '1deg',
    products: 'reflectance',
  };
  return {
    flags,
    files,
    expectCorrect: ({ products }) =>
      expectEqualToNumpy({ path: products[0].path, files, rows: 180 }),
  };
}

describeWith('python')('the embedded server', () => {
  test('is shared by two identical commands, which do the work once, and is then stopped', async () => {
    const { flags, expectCorrect } = await season();
    const runs = await Promise.all([reprocess(flags), reprocess(flags)]);
    const [one, two] = runs.map(({ stderr }) => /web UI is at (\S+)/.exec(stderr)[1]);
    expect([one, runs[0].products]).toEqual([two, runs[1].products]);
    expectCorrect(runs[0]);
    expect(existsSync(serverFile(flags.store))).toBe(false);
    await expect(fetch(one)).rejects.toThrow();
  });

  test('lets Ctrl-C cancel a run, which publishes nothing and can be run again', async () => {
    const { flags, expectCorrect } = await season();
    const { child, said, ended } = start('reprocess', flags);
    await said(/running the workflow/);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 1, errors: [expect.stringContaining('Cancelled')] });
    expect(existsSync(join(flags.store, 'products'))).toBe(false);
    expectCorrect(await reprocess(flags));
  });

  test('stops after its command is killed, and the same command finishes the run with what came since', async () => {
    const { flags, files, expectCorrect } = await season();
    const { child, said, ended } = start('reprocess', flags);
    await said(/summing/);
    child.kill('SIGKILL');
    await ended;
    while (existsSync(serverFile(flags.store))) await sleep(100);
    files.push(await swath(flags.source, '2010-03-03T17:00'));
    expectCorrect(await reprocess(flags));
  });

  test('is missed at once if it dies', async () => {
    const { flags } = await season();
    const { said, ended } = start('reprocess', flags);
    await said(/running the workflow/);
    process.kill(readJson(serverFile(flags.store)).serverPid, 'SIGKILL');
    expect(await ended).toMatchObject({
      code: 1,
      errors: [expect.stringContaining('server has stopped')],
    });
  });
});

describeWith('python')('a cluster named by TEMPORAL_ADDRESS', () => {
  let server, connection, client, worker, env;
  beforeAll(async () => {
    server = await joinEmbeddedServer(scratch(), () => undefined);
    env = { TEMPORAL_ADDRESS: server.address };
    connection = await Connection.connect({ address: server.address });
    client = new Client({ connection });
    worker = start('worker', {}, env);
    await worker.said(/working on the queues/);
  });
  afterAll(async () => {
    worker.child.kill('SIGTERM');
    await worker.ended;
    await connection.close();
    await server.release();
  });

  test('runs the job as workflows on a separate worker, and they can be searched for', async () => {
    const { flags, expectCorrect } = await season();
    expectCorrect(await reprocess({ ...flags, 'no-worker': true }, env));
    expect(existsSync(join(flags.store, 'temporal'))).toBe(false);
    const count = async (query) => (await client.workflow.count(query)).count;
    while ((await count('ExecutionStatus="Running"')) > 0) await sleep(100);
    expect(await count('NearblueSensor="modis-aqua" AND NearbluePeriod="2010-MAM"')).toBe(2);
    expect(await count('WorkflowType="sumBatch" AND ExecutionStatus="Completed"')).toBe(9);
  });

  test('bins a long batch over several runs, each granule once', async () => {
    const { flags, expectCorrect } = await season();
    const store = await createStore(flags.store);
    const settings = {
      ...flags,
      allowFlags: [],
      maxFailedShare: 0,
      retrievePer: 'period',
      methods: [],
    };
    const job = {
      settings,
      period: parsePeriods(flags.period)[0],
      subject: { products: ['reflectance'] },
    };
    const { work } = await planPeriod(store, job, {
      inspect: (request) => downloadTasks.inspectFiles(store, request),
    });
    const args = [{ store: flags.store, ref: { ...work.ref, node: 0 }, groupsPerRun: 1 }];
    const handle = await client.workflow.start('sumBatch', {
      workflowId: 'long-batch',
      taskQueue: 'io',
      args,
    });
    expect(await handle.result()).toEqual({ damaged: false });
    expect((await handle.describe()).runId).not.toBe(handle.firstExecutionRunId);
    const run = await reprocess(flags, env);
    expect(run.batches).toEqual({ built: 8, reused: 1 });
    expectCorrect(run);
  });

  test.each([
    ['both', { NearblueSensor: 'modis-aqua', NearbluePeriod: '2010-03' }],
    ['one', { NearbluePeriod: '2010-03' }],
    ['neither', {}],
  ])(
    'that refuses to list search attributes gets those that it has: %s',
    async (namespace, expected) => {
      const KEYWORD = 2;
      const workflowExecutionRetentionPeriod = { seconds: 86_400 };
      await connection.workflowService.registerNamespace({
        namespace,
        workflowExecutionRetentionPeriod,
      });
      for (const name of Object.keys(expected))
        await connection.operatorService.addSearchAttributes({
          namespace,
          searchAttributes: { [name]: KEYWORD },
        });
      const own = new Client({ connection, namespace });
      for (const name of ['WorkflowId', ...Object.keys(expected)])
        await until(() => own.workflow.count(`${name}="x"`).catch(() => false));
      const ours = ({ typedSearchAttributes }) =>
        Object.fromEntries(
          typedSearchAttributes
            .getAll()
            .filter(({ key }) => key.name.startsWith('Nearblue'))
            .map(({ key, value }) => [key.name, value]),
        );

      const cloud = await withoutOperatorService(server.address);
      try {
        const there = { TEMPORAL_ADDRESS: cloud.address, TEMPORAL_NAMESPACE: namespace };
        const flags = { store: scratch(), sensor: 'modis-aqua', source: scratch() };
        await swath(flags.source, '2010-03-02T17:00');
        const { stderr } = await reprocess({ ...flags, ...MARCH }, there);
        const [, run] = /running the workflow (\S+)/.exec(stderr);
        expect(ours(await own.workflow.getHandle(run).describe())).toEqual(expected);
        await nearblue('schedule create daily', { ...flags, paused: true }, there);
        const { action } = await own.schedule.getHandle('daily').describe();
        expect(ours(action)).toEqual({ NearblueSensor: expected.NearblueSensor });
      } finally {
        cloud.close();
      }
    },
  );

  test('that is not there is reported with the way out', async () => {
    const stopped = await joinEmbeddedServer(scratch(), () => undefined);
    await stopped.release();
    const { code, errors } = await attempt((await season()).flags, {
      TEMPORAL_ADDRESS: stopped.address,
    });
    expect([code, errors]).toEqual([1, [expect.stringMatching(/Cannot reach Temporal.*unset it/)]]);
  });
});
