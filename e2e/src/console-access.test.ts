import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { barriersIn, openConsole } from './browser';
import { readJson, snapshot } from './cli';
import { nearblue, until } from './operator';
import { useServices } from './servers';

const scratch = scratchFolders();
const service = useServices(afterAll);
const TOKEN = 'the token of a test console';
const JSON_TYPE = { 'content-type': 'application/json' };
const WRITES = [
  'records',
  'records/trend',
  'overview/dismiss',
  'runs',
  'run/cancel',
  'run/retry',
  'rerun',
  'schedules',
  'models/promote',
];

/** Unlike `fetch`, it sends the path and the headers as they are given. */
async function ask(url, path, { headers, body } = {}) {
  const asked = request(url, { path, headers, method: body === undefined ? 'GET' : 'POST' });
  for (const part of [body ?? []].flat()) asked.write(part);
  const [response] = await once(asked.end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('any address but loopback is refused without a token, before anything is made', async () => {
  const folder = scratch();
  const { errors } = await nearblue('up', { store: join(folder, 's'), host: '0.0.0.0' }, {}, 2);
  expect([errors[0], snapshot(folder)]).toEqual([expect.stringMatching(/CONSOLE_TOKEN/), []]);
});

describeWith('browser')('a console on loopback', () => {
  let url, folder;
  beforeAll(async () => {
    folder = scratch();
    writeFileSync(join(folder, 'secret.json'), '"beside the store"');
    const flags = { store: join(folder, 'store'), port: 0, 'no-worker': true };
    ({ url } = await service('up', flags, {}, /listening at/));
  });

  test('is on 127.0.0.1, and answers to no other name', async () => {
    expect(new URL(url).hostname).toBe('127.0.0.1');
    const { page, close } = await openConsole(url);
    const statusAs = async (name) =>
      (await page.goto(`${url.replace('127.0.0.1', name)}/api/status`)).status();
    try {
      await page.getByText('Nothing is published yet').waitFor();
      expect([await statusAs('127.0.0.1'), await statusAs('rebound.test')]).toEqual([200, 403]);
    } finally {
      await close();
    }
  });

  test('takes no write from a page of another origin', async () => {
    const other = createServer((_, response) => response.end('another site'));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    const { page, close } = await openConsole(`http://127.0.0.1:${other.address().port}`);
    try {
      const form = `<form method="post" enctype="text/plain" action="${url}/api/run/cancel"><button name='{"id":"' value='"}'>`;
      await page.setContent(form);
      const [response] = await Promise.all([
        page.waitForResponse(/cancel/),
        page.getByRole('button').click(),
      ]);
      expect(response.status()).toBe(403);
    } finally {
      await close();
      other.close().closeAllConnections();
    }
    const post = async (headers) =>
      (await ask(url, '/api/run/cancel', { headers, body: '{"id":"none"}' })).status;
    expect(await post({ ...JSON_TYPE, origin: 'http://127.0.0.1:1' })).toBe(403);
    expect(await post({ ...JSON_TYPE, origin: 'null' })).toBe(403);
    expect(await post({ 'content-type': 'text/plain', origin: url })).toBe(415);
    expect(await post({ ...JSON_TYPE, origin: url })).toBe(404);
  });

  test('refuses a large body, whether or not it says its length, and one that is not JSON', async () => {
    const post = (body, more) =>
      ask(url, '/api/runs', { headers: { ...JSON_TYPE, ...more }, body });
    const large = JSON.stringify({ sensor: 'x'.repeat(70_000) });
    const tooLarge = { status: 413, body: expect.stringContaining('64 KiB') };
    expect(await post(large, { 'content-length': large.length })).toMatchObject(tooLarge);
    expect(await post([large.slice(0, 9), large.slice(9)])).toMatchObject(tooLarge);
    expect((await post('{')).status).toBe(400);
  });

  test('reads nothing beside the store or beside its own pages', async () => {
    const up = (steps, separator) => Array(steps).fill('..').join(separator) + separator;
    for (const separator of ['/', '%2f', '\\', '%5c'])
      for (const steps of [1, 2, 3])
        for (const start of ['/', '/assets/', '/api/', '/api/models/'])
          for (const file of ['secret.json', 'package.json']) {
            const { body } = await ask(url, start + up(steps, separator) + file);
            expect(body).not.toMatch(/beside the store|devDependencies/);
          }
  });

  test('starts its embedded server again when that dies', async () => {
    const state = () => readJson(join(folder, 'store/temporal/server.json'));
    const isUp = async () => JSON.parse((await ask(url, '/api/session')).body).temporal.up;
    const { serverPid } = state();
    process.kill(serverPid, 'SIGKILL');
    await until(async () => !(await isUp()));
    await until(isUp);
    expect(state().serverPid).not.toBe(serverPid);
    expect((await ask(url, '/api/runs')).status).toBe(200);
  });
});

describeWith('browser')('a read-only console with a token', () => {
  const bearer = { authorization: `Bearer ${TOKEN}` };
  let url;
  beforeAll(async () => {
    const flags = { store: scratch(), port: 0, 'no-worker': true, 'read-only': true };
    ({ url } = await service('up', flags, { NEARBLUE_CONSOLE_TOKEN: TOKEN }, /listening at/));
  });

  test('shows nothing but its health without it, and changes nothing with it', async () => {
    const statusOf = async (path, more) => (await ask(url, path, more)).status;
    for (const path of [
      'status',
      'overview',
      'records',
      'runs',
      'models',
      'schedules',
      'session',
    ]) {
      expect(await statusOf(`/api/${path}`)).toBe(401);
      expect(await statusOf(`/api/${path}`, { headers: { authorization: 'Bearer x' } })).toBe(401);
      expect(await statusOf(`/api/${path}`, { headers: bearer })).toBe(200);
    }
    for (const path of ['/healthz', '/readyz', '/metrics']) expect(await statusOf(path)).toBe(200);
    for (const path of WRITES) {
      const post = (more) =>
        statusOf(`/api/${path}`, { headers: { ...JSON_TYPE, ...more }, body: '{}' });
      expect([await post(), await post(bearer)]).toEqual([401, 403]);
    }
  });

  test('lets a browser sign in and out, and offers it no controls', async () => {
    const { page, faults, close } = await openConsole(url);
    const enter = async (token) => {
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
    };
    try {
      await enter('a guess');
      await page.getByRole('alert').getByText('That is not the').waitFor();
      expect(await barriersIn(page)).toEqual([]);
      await enter(TOKEN);
      await page.getByText('Nothing is published yet').waitFor();
      await page.reload();
      await page.getByText('Read-only').waitFor();
      expect(await page.getByRole('link', { name: /New run|Start a run/ }).count()).toBe(0);
      const [cookie] = await page.context().cookies();
      expect([cookie.httpOnly, cookie.value.includes('token'), faults]).toEqual([true, false, []]);
      await page.getByRole('button', { name: 'Sign out' }).click();
      await page.getByLabel('Token').waitFor();
      expect(await page.context().cookies()).toEqual([]);
    } finally {
      await close();
    }
  });
});

describeWith('browser')("the embedded server's web UI", () => {
  test('is linked from an open console, and from none that is read-only or has a token', async () => {
    const flags = { store: scratch(), port: 0, 'no-worker': true };
    const consoles = [
      await service('up', flags, {}, /listening at/),
      await service('up', { ...flags, 'read-only': true }, {}, /listening at/),
      await service('up', flags, { NEARBLUE_CONSOLE_TOKEN: TOKEN }, /listening at/),
    ];
    const body = JSON.stringify({
      flags: { sensor: 'seawifs', period: '2000-01', source: scratch() },
    });
    await ask(consoles[0].url, '/api/runs', { headers: JSON_TYPE, body });
    const extraHTTPHeaders = { authorization: `Bearer ${TOKEN}` };
    const { page, close } = await openConsole(consoles[0].url, { extraHTTPHeaders });
    const links = [];
    try {
      for (const { url } of consoles) {
        await page.goto(`${url}/runs`);
        await page.getByRole('link', { name: /^Reprocess/ }).waitFor();
        links.push(await page.getByRole('link', { name: /Temporal/ }).count());
      }
    } finally {
      await close();
    }
    expect(links).toEqual([1, 0, 0]);
  });
});
