import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { DAY_MS, extentOf, isoDate, periodAround } from '@nearblue/core/periods';
import { scheduleService } from '@nearblue/sdk/console';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { Client, Connection } from '@temporalio/client';
import { defaultFailureConverter, defaultPayloadConverter as plain } from '@temporalio/common';
import { openConsole } from './browser';
import { readJson, reprocess, snapshot, start } from './cli';
import { activitiesOf, nearblue, swathsOn, TINY, until } from './operator';
import { filesBelow, useServers, useServices } from './servers';

const scratch = scratchFolders();
const { cluster } = useServers(scratch);
const JOB = { ...TINY, products: 'reflectance' };
const SECRET = 'test-webhook-secret';

let connection, client, env, hook;
const notices = [];
const startService = useServices(afterEach);
const service = (command, flags, on = env) => startService(command, flags, on);

beforeAll(async () => {
  connection = await Connection.connect({ address: cluster.address });
  client = new Client({ connection });
  hook = createServer(async (request, response) => {
    const body = await text(request);
    const signature = `sha256=${createHmac('sha256', SECRET).update(body).digest('hex')}`;
    notices.push({
      ...JSON.parse(body),
      signed: request.headers['x-nearblue-signature'] === signature,
    });
    // The first is refused, and must come again.
    response.writeHead(notices.length === 1 ? 500 : 204).end();
  });
  await once(hook.listen(0, '127.0.0.1'), 'listening');
  env = {
    TEMPORAL_ADDRESS: cluster.address,
    NEARBLUE_WEBHOOK_URL: `http://127.0.0.1:${hook.address().port}/hook`,
    NEARBLUE_WEBHOOK_SECRET: SECRET,
  };
});
afterAll(async () => {
  hook.close();
  await connection.close();
});

const openOfType = async (type) =>
  (await client.workflow.count(`WorkflowType="${type}" AND ExecutionStatus="Running"`)).count;

describeWith('browser')('a schedule under "up"', () => {
  test('fires by itself, refines and backfills, and is seen in the webhook, the page, the metrics and the log', async () => {
    const [source, store] = [scratch(), scratch()];
    const current = periodAround('month', Math.floor(Date.now() / DAY_MS));
    const last = periodAround('month', extentOf(current).first - 1);
    const [early] = await swathsOn(source, [
      '2010-03-05',
      '2010-04-05',
      isoDate(extentOf(last).first + 4),
    ]);
    const provisional = early.replace('.nc', '.NRT.nc');
    renameSync(early, provisional);
    const up = await service('up', { store, port: 0, 'log-format': 'json' });
    const get = (path) => fetch(up.url + path);
    expect(
      (await Promise.all(['/healthz', '/readyz', '/api/nothing'].map(get))).map(
        ({ status }) => status,
      ),
    ).toEqual([200, 200, 404]);

    const job = { ...JOB, store, source };
    expect(
      (await nearblue('schedule create aqua', { ...job, cron: 'often' }, env, 2)).errors[0],
    ).toMatch(/--cron often/);
    const made = await nearblue(
      'schedule create aqua',
      { ...job, cron: '@every 2s', 'catch-up': '2h' },
      env,
    );
    expect(made).toMatchObject({ span: 'month', overlap: 'skip', catchUpSeconds: 7200 });
    await until(() => notices.length >= 2);
    await nearblue('schedule pause aqua', { store }, env);
    await until(async () => (await openOfType('keepCurrent')) === 0);
    // This month has no granule yet, which is no failure; and runs that change nothing say nothing.
    const published = {
      event: 'published',
      period: last.name,
      id: notices[0].id,
      signed: true,
      products: [{ product: 'reflectance' }],
    };
    expect(notices).toMatchObject([published, published]);
    await nearblue('schedule create aqua', job, env, 2);
    await nearblue('schedule create aqua', { ...job, cron: '0 6 1 1 *', replace: true }, env).then(
      ({ paused }) => expect(paused).toBe(true),
    );
    await nearblue('schedule resume aqua', { store }, env);
    expect((await nearblue('schedule list', { store }, env)).schedules).toMatchObject([
      {
        name: 'aqua',
        cron: '0 6 1 1 *',
        paused: false,
        nextRunAt: expect.stringMatching(/-01-01T06:00/),
      },
    ]);

    // February has no granule. That fails the run, and stops neither of the others.
    const filled = await nearblue(
      'schedule backfill aqua',
      { store, period: '2010-02..2010-04', 'no-worker': true },
      env,
      2,
    );
    expect(filled.products.map(({ period }) => period)).toEqual(['2010-03', '2010-04']);
    expect(notices.filter(({ event }) => event === 'failed')).toMatchObject([
      { period: '2010-02', workflowId: filled.run },
    ]);
    expect(await nearblue(['runs show', filled.run], { store }, env)).toMatchObject({
      state: 'failed',
      error: filled.errors[0],
    });

    rmSync(provisional);
    await swathsOn(source, ['2010-03-05', '2010-03-06']);
    const refined = await nearblue('schedule trigger aqua', { store, 'no-worker': true }, env);
    expect(refined.products.map(({ period, status }) => [period, status])).toEqual([
      [last.name, 'reused'],
      ['2010-03', 'built'],
    ]);
    expect(readJson(refined.products[1].manifest).tally).toEqual({ used: 2, failed: 0, nrt: 0 });
    await nearblue('schedule delete aqua', { store }, env);
    await nearblue('schedule pause aqua', { store }, env, 2);

    const metrics = await (await get('/metrics')).text();
    expect(metrics).toMatch(/^nearblue_publications_total\{.*product="reflectance".*\} 4$/m);
    expect(metrics).toMatch(/^nearblue_failures_total\{.*\} 1$/m);
    expect(metrics).toMatch(/^nearblue_products\{state="current"\} 3$/m);
    expect(metrics).toMatch(/^temporal_activity_execution_latency.*binScenes/m);
    expect(metrics).toMatch(/^nearblue_failed_products 1$/m);
    const { page, close } = await openConsole(up.url);
    try {
      await page.getByRole('button', { name: 'modis-aqua 2010: ' }).click();
      await page.getByRole('button', { name: 'modis-aqua 2010-03: current' }).waitFor();
    } finally {
      await close();
    }

    up.child.kill('SIGTERM');
    const { code, stderr } = await up.ended;
    const log = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(log).toContainEqual(
      expect.objectContaining({
        level: 'info',
        activityType: 'binScenes',
        workflowId: expect.any(String),
        ms: expect.any(Number),
      }),
    );
    expect([code, stderr.includes(SECRET)]).toEqual([0, false]);

    // February's failure is in the store, and needs no server.
    await nearblue('gc', { store }, env);
    const { failures } = await nearblue('status', { store });
    expect(failures).toMatchObject([
      { product: 'reflectance', period: '2010-02', run: filled.run, message: filled.errors[0] },
    ]);
    await nearblue('dismiss', { store }, {}, 2);
    expect((await nearblue('dismiss', { store, period: '2010-02' })).failures).toEqual(failures);
    expect(filesBelow(join(store, 'status/failures'))).toEqual([]);
  });
});

describe('an edit of a schedule', () => {
  let schedules, handle, opened;
  beforeEach(async () => {
    // A moved store's client has a converter, which every write must go through.
    const payloadConverter = {
      toPayload: (value) => plain.toPayload([value]),
      fromPayload: (payload) => plain.fromPayload(payload)[0],
    };
    const dataConverter = {
      payloadConverter,
      failureConverter: defaultFailureConverter,
      payloadCodecs: [],
    };
    schedules = scheduleService({
      options: { store: scratch() },
      withTemporal: (use) => use({ client: new Client({ connection, dataConverter }) }),
    });
    const flags = { ...JOB, name: 'edited', source: scratch(), cron: '0 6 1 1 *' };
    await schedules.save({ flags });
    [handle, opened] = [client.schedule.getHandle('edited'), await schedules.settings('edited')];
  });
  afterEach(async () => {
    import.meta.jest.restoreAllMocks();
    await handle.delete().catch(() => undefined);
  });

  const save = ({ flags, revision }, changes = { cron: '0 7 1 1 *' }) =>
    schedules.save({ flags: { ...flags, ...changes }, edit: true, revision });
  const now = async () => (await schedules.settings('edited')).schedule;

  /** Between a save's read and its write. */
  function justBeforeWrite(change) {
    const service = connection.workflowService;
    const update = service.updateSchedule.bind(service);
    import.meta.jest.spyOn(service, 'updateSchedule').mockImplementationOnce(async (request) => {
      await change();
      return update(request);
    });
  }

  describe.each([
    ['since it was opened', (change) => change()],
    ['during the save', justBeforeWrite],
  ])('that was changed %s', (_when, meanwhile) => {
    test.each([
      ['a pause', () => handle.pause(), { paused: true }],
      ['an edit', () => save(opened, { span: 'day' }), { span: 'day' }],
    ])('is refused after %s', async (_what, change, kept) => {
      await meanwhile(change);
      await expect(save(opened)).rejects.toMatchObject({ name: 'ConflictError' });
      expect(await now()).toMatchObject({ ...kept, cron: '0 6 1 1 *' });
    });

    test('keeps a pause and its note if it names no revision', async () => {
      await meanwhile(() => handle.pause('for the move'));
      expect(await save({ flags: opened.flags })).toMatchObject({
        paused: true,
        cron: '0 7 1 1 *',
      });
      expect((await handle.describe()).state.note).toBe('for the move');
    });

    test('does not bring it back', async () => {
      await meanwhile(() => handle.delete());
      for (const form of [opened, { flags: opened.flags }])
        await expect(save(form)).rejects.toThrow(/has been deleted|no schedule named/);
      await expect(now()).rejects.toThrow(/no schedule named/);
    });
  });

  test('resumes one that it has seen paused, if asked', async () => {
    await handle.pause();
    const { flags, revision } = await schedules.settings('edited');
    const { paused, ...others } = flags;
    expect([paused, (await save({ flags: others, revision })).paused]).toEqual(['true', false]);
  });
});

describe('a run that waits for a cpu worker', () => {
  test('is cancelled with all its children, is spared by gc, and takes turns with a scheduled one', async () => {
    const [source, store] = [scratch(), scratch()];
    const job = { ...JOB, store, source, period: '2010-03' };
    await swathsOn(source, ['2010-03-02', '2010-03-12']);
    const first = await reprocess(job, env);
    const published = snapshot(join(store, 'products'));
    await swathsOn(source, ['2010-03-13', '2010-03-25']);
    const io = await service('worker', { queues: 'io', port: 0 });
    expect((await fetch(`${io.url}/readyz`)).status).toBe(200);
    const stalled = async (flags) => {
      const command = start('reprocess', { ...flags, 'no-worker': true }, env);
      await until(async () => (await openOfType('sumBatch')) > 0);
      return command;
    };

    const doomed = await stalled(job);
    const { runs } = await nearblue('runs list', { store, open: true }, env);
    expect(runs).toMatchObject([{ type: 'reprocess', state: 'running' }]);
    const shown = await nearblue(['runs show', runs[0].id.slice(-8)], { store }, env);
    expect(shown.children).toMatchObject([
      {
        progress: { stage: 'summing batches of days', total: 2 },
        children: [{ type: 'sumBatch' }, {}],
      },
    ]);
    await nearblue(['runs cancel', shown.children[0].id], { store }, env, 2);
    expect(await nearblue(['runs cancel', runs[0].id], { store }, env)).toMatchObject({
      state: 'cancelled',
    });
    expect((await doomed.ended).errors).toEqual([expect.stringContaining('Cancelled')]);
    for (const { id } of [...shown.children, ...shown.children[0].children])
      expect((await client.workflow.getHandle(id).describe()).status.name).toBe('CANCELLED');
    expect(snapshot(join(store, 'products'))).toEqual(published);
    expect(existsSync(join(store, 'status/failures'))).toBe(false);

    // With no pointer, and long unused, the first batch's sums are needed by the waiting run alone.
    rmSync(join(store, 'products'), { recursive: true });
    for (const path of filesBelow(store)) utimesSync(path, 0, 0);
    const manual = await stalled(job);
    const [needed, superseded] = filesBelow(join(store, 'plans'))
      .flatMap((path) => (path.endsWith('plan.json') ? readJson(path).nodes : []))
      .find(({ key }) => first.products[0].path.includes(key)).granules.batches;
    const { removed } = await nearblue('gc', { store }, env);
    expect(removed.map(({ path }) => path)).toEqual([join(store, 'sums', superseded.key)]);
    expect(filesBelow(join(store, 'sums', needed.key))).not.toEqual([]);

    await nearblue('schedule create turn', { ...JOB, store, source, paused: true }, env);
    const { run } = await nearblue(
      'schedule backfill turn',
      { store, period: '2010-03', detach: true },
      env,
    );
    await until(async () => (await activitiesOf(client, run)).includes('awaitEnd'));
    await service('worker', { queues: 'cpu' });
    expect(await manual.ended).toMatchObject({ code: 0, batches: { built: 2, reused: 1 } });
    await client.workflow.getHandle(run).result();
    expect(await activitiesOf(client, run)).not.toContain('binScenes');
  });

  test('on the embedded server outlives its command, and can be cancelled with no worker', async () => {
    const [source, store] = [scratch(), scratch()];
    await swathsOn(source, ['2010-03-02']);
    const left = start('reprocess', {
      ...JOB,
      store,
      source,
      period: '2010-03',
      'no-worker': true,
    });
    await left.said(/running the workflow/);
    left.child.kill('SIGKILL');
    expect(await nearblue('runs cancel 2010-03', { store })).toMatchObject({ state: 'cancelled' });
  });
});
