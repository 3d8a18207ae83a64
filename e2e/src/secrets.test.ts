import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { Client, Connection } from '@temporalio/client';
import { attempt, reprocess, start } from './cli';
import { swath } from './granules';
import { filesBelow, MARCH, useServers } from './servers';

const scratch = scratchFolders();
const { cluster, serve } = useServers(scratch);
const PASSWORD = 'p#ss w"rd&é/4711';
const job = (more = {}) => ({
  store: scratch(),
  ...MARCH,
  level: 'l2',
  ...more,
});

async function setUp() {
  const archive = scratch();
  for (const day of ['03', '04', '05', '06', '14']) await swath(archive, `2010-03-${day}T17:00`);
  const nasa = await serve(archive);
  nasa.account.password = PASSWORD;
  return nasa;
}

/** Every event of every workflow, with its payloads as text. */
async function histories() {
  const connection = await Connection.connect({ address: cluster.address });
  const client = new Client({ connection });
  const texts = [];
  for await (const { workflowId, runId } of client.workflow.list()) {
    const history = await client.workflow.getHandle(workflowId, runId).fetchHistory();
    texts.push(Buffer.from(history.constructor.encode(history).finish()).toString());
  }
  await connection.close();
  return texts.join('\n');
}

test('each secret goes to its own host alone, and is in no log, error, stored file or history', async () => {
  const nasa = await setUp();
  const { token, appKey, username } = nasa.account;
  const netrc = join(scratch(), '.netrc');
  writeFileSync(
    netrc,
    `machine 127.0.0.1\r\n  login ${username}\r\n  password "${PASSWORD.replace('"', '\\"')}"\r\n`,
  );
  const written = [];
  async function run(code, env, more = {}, fault = undefined) {
    const flags = job(more);
    nasa.mend();
    nasa.fail('cut', { times: 1 });
    nasa.fail(fault);
    const result = await attempt(flags, { ...env, NEARBLUE_LOG: 'debug' });
    expect(result.code).toBe(code);
    written.push(
      JSON.stringify(result),
      result.stderr,
      ...filesBelow(flags.store).map((path) => readFileSync(path, 'utf8')),
    );
  }
  await run(0, nasa.withToken);
  await run(0, { ...nasa.anonymous, NETRC: netrc });
  await run(0, nasa.withAppKey);
  await run(0, nasa.withToken, { 'direct-s3': true });
  await run(2, nasa.withToken, {}, 'expired-token');
  await run(2, nasa.withToken, { 'direct-s3': true }, 'wrong-region');
  await run(2, nasa.withAppKey, {}, '404');
  // A refused app key is copied into the redirect to the login host.
  nasa.account.appKey = 'another';
  await run(2, nasa.withAppKey);
  written.push(JSON.stringify(await start('doctor', { store: scratch() }, nasa.withAppKey).ended));

  const basic = Buffer.from(`${username}:${PASSWORD}`).toString('base64');
  const secrets = new Map([
    [token, 'token'],
    [appKey, 'app key'],
    [basic, 'password'],
    [PASSWORD, 'plain password'],
    ...nasa.issued,
  ]);
  const seen = [...secrets].flatMap(([secret, kind]) =>
    nasa.heard
      .filter(({ url, headers }) => JSON.stringify([url, headers]).includes(secret))
      .map(({ host }) => `${kind} at ${host}`),
  );
  expect([...new Set(seen)].sort()).toEqual([
    'app key at obpg',
    'code at data',
    'data cookie at data',
    'password at login',
    'session token at bucket',
    'signature at bucket',
    'token at data',
  ]);

  const history = await histories();
  expect(history).toMatch(/fetchScenes/);
  expect(history).toMatch(/has expired or is not valid/);
  const everything = [history, ...written].join('\n');
  expect(
    [...secrets].filter(
      ([secret]) => everything.includes(secret) || everything.includes(encodeURIComponent(secret)),
    ),
  ).toEqual([]);
});

test('a host that a record names, but the settings do not, is sent no secret', async () => {
  const nasa = await setUp();
  const heard = [];
  // It sends its callers on to the real data host, and from there to the login host.
  const stranger = createServer((request, response) => {
    heard.push(request.headers);
    response.writeHead(302, { location: nasa.origins.data + request.url }).end();
  }).listen(0, '127.0.0.1');
  await once(stranger, 'listening');
  const origin = `http://127.0.0.1:${stranger.address().port}`;
  for (const holding of nasa.holdings) holding.url = `${origin}/${holding.name}`;
  const runs = [
    await attempt(job(), nasa.withToken),
    await attempt(job(), { ...nasa.withPassword, EARTHDATA_PASSWORD: PASSWORD }),
  ];
  stranger.close();
  for (const { code, errors } of runs)
    expect([code, errors]).toEqual([
      2,
      [expect.stringContaining(`${origin} wants a login, but is not one of earthdata.data-hosts`)],
    ]);
  expect(heard).toHaveLength(2);
  expect(
    [...heard, ...nasa.heard.map(({ headers }) => headers)].filter(
      ({ authorization }) => authorization,
    ),
  ).toEqual([]);
});

test("a granule's name cannot write outside the store", async () => {
  const nasa = await setUp();
  const outside = scratch();
  const store = join(outside, 'a/b/c/store');
  mkdirSync(store, { recursive: true });
  const good = nasa.holdings.map(({ name }) => name);
  const bad = [
    `../../../${good[0]}`,
    `${good[1]}/../../../../x.nc`,
    join(outside, good[2]),
    `..\\..\\${good[3]}`,
    '..',
    `${good[4]}\0.nc`,
  ];
  nasa.holdings.push(...bad.map((name, i) => ({ ...nasa.holdings[0], name, number: i })));
  const run = await reprocess(
    job({ store, 'max-failed': '100%', 'keep-granules': true }),
    nasa.withToken,
  );
  expect(run.granules).toMatchObject({ used: 5, failed: bad.length });
  expect(run.stderr.match(/not a plain file name/g)).toHaveLength(bad.length);
  expect(nasa.served()).toEqual(good);
  const files = filesBelow(outside);
  expect(files.filter((path) => !path.startsWith(`${store}/`))).toEqual([]);
  expect(
    files
      .filter((path) => path.endsWith('.nc'))
      .map((path) => basename(path))
      .sort(),
  ).toEqual(good);
});
