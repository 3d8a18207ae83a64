import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createStore, getRecord, putRecord } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { receive } from './body';
import { download, rateLimiterFor, get } from './index';
import { retryAfterMs } from './transient';

const scratch = scratchFolders();

test('Retry-After is seconds, or a date by the clock of the server', () => {
  const now = 'Fri, 31 Dec 1999 23:59:00 GMT';
  expect(
    ['120', 'Fri, 31 Dec 1999 23:59:59 GMT', 'soon', undefined].map((header) =>
      retryAfterMs(header, now),
    ),
  ).toEqual([120_000, 59_000, undefined, undefined]);
});

test('a request goes through the proxy that the environment names', async () => {
  const tunnels = [];
  const proxy = createServer().on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const { port } = proxy.address();
  Object.assign(process.env, { https_proxy: `http://127.0.0.1:${port}`, no_proxy: 'none' });
  // This spelling of loopback is not exempt from the proxy.
  const host = `[::ffff:7f00:1]:${port}`;
  await expect(get(new URL(`https://${host}/`), { stallSeconds: 5 })).rejects.toThrow();
  proxy.close();
  expect(tunnels).toEqual([host]);
});

describe('a rate limiter', () => {
  test('spaces its requests', async () => {
    const store = await createStore(scratch());
    const rateLimiter = rateLimiterFor(store, 'host', { connections: 8, requestsPerSecond: 10 });
    const before = Date.now();
    const starts = await Promise.all(
      [0, 1, 2, 3, 4].map(() => rateLimiter(async () => Date.now())),
    );
    starts.forEach((at, i) => expect(at - before).toBeGreaterThanOrEqual(100 * i));
  });

  test("waits for another worker's lease, but not past its end", async () => {
    const store = await createStore(scratch());
    const rateLimiter = rateLimiterFor(store, 'host', { connections: 1, requestsPerSecond: 1000 });
    await rateLimiter(() => sleep(1));
    const [key] = await store.list('gates');
    const until = Date.now() + 700;
    await putRecord(store, key, { leases: { killed: until }, nextAt: 0 });
    expect(await rateLimiter(async () => Date.now())).toBeGreaterThanOrEqual(until);
    expect((await getRecord(store, key)).leases).toEqual({});
  });
});

describe('a download', () => {
  /** Each answer is some text, with what the server says of it. */
  async function fetchFrom(answers, sizes = [6]) {
    const [path, offsets] = [join(scratch(), 'file'), []];
    const source = async (offset) => {
      const answer = answers[Math.min(offsets.push(offset), answers.length) - 1];
      return (
        answer && {
          start: 0,
          ...answer,
          body: await receive(Readable.from([Buffer.from(answer.text)]), 5),
        }
      );
    };
    await download(
      path,
      source,
      { sizes },
      { host: 'host', what: 'file', attempts: 2, say: () => undefined },
    );
    return [readFileSync(path, 'utf8'), offsets];
  }

  test('that ends early with no error is resumed', async () =>
    expect(await fetchFrom([{ text: 'abc' }, { text: 'def', start: 3 }])).toEqual([
      'abcdef',
      [0, 3],
    ]));

  test.each([
    ['the file has changed', { text: 'DEF', start: 3, etag: 'new' }],
    ['another range is sent', { text: 'EF', start: 4, etag: 'old' }],
    ['the range is refused', undefined],
  ])('starts again when %s', async (_title, second) =>
    expect(
      await fetchFrom([{ text: 'abc', etag: 'old' }, second, { text: 'ABCDEF', etag: 'new' }]),
    ).toEqual(['ABCDEF', [0, 3, 0]]),
  );

  test('is given up when it never gets further', () =>
    expect(fetchFrom([{ text: 'abc' }])).rejects.toThrow(
      'in 2 tries (the connection was cut after 3 of 6 bytes)',
    ));

  test.each([
    [{ text: 'abcde', total: 5 }, [6], 'the server has 5 bytes, and the catalogue says 6'],
    [{ text: 'abcdefg' }, [6], 'more than 6 bytes'],
    [{ text: 'a', total: 2 ** 40 }, [], 'limit of 32 GiB'],
  ])('of the wrong size is refused: %j', (answer, sizes, message) =>
    expect(fetchFrom([answer], sizes)).rejects.toThrow(message),
  );
});
