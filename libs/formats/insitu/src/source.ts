// A table is read twice, since one row cannot show a column's type or the order of its dates. So a
// download, a pipe or a gzipped file is first written out.
import { createReadStream, createWriteStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import { BadFileError, codeOf } from '@nearblue/core/errors';
import { get, persist, requireInService, type Caller } from '@nearblue/transfer';
import { MAX_FILE_BYTES, tooLarge } from './limits';

const MAX_REDIRECTS = 5;
/** No table of measurements expands by more than this, once it is large. */
const MAX_EXPANSION = { times: 200, fromBytes: 2 ** 28 };

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'no such file. Check its name.',
  ENOTDIR: 'no such file. Check its name.',
  EISDIR: 'a folder, not a file. Name the files in it.',
  EACCES: 'permission denied. Make it readable.',
  Z_BUF_ERROR: 'its gzip stream is cut short. Download or compress it again.',
  Z_DATA_ERROR: 'its gzip stream is damaged. Download or compress it again.',
};

const isUrl = (location: string) => /^[a-z][a-z0-9]+:\/\//i.test(location);

/** What messages call a location. A URL's login and query may be secrets. */
export const displayName = (location: string) =>
  isUrl(location) ? location.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/s, '') : location;

export async function firstBytes(path: string, count: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(count), 0, count, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

const within = (most: number, refusal: () => Error) =>
  async function* (chunks: AsyncIterable<Buffer>) {
    let bytes = 0;
    for await (const chunk of chunks) {
      if ((bytes += chunk.length) > most) throw refusal();
      yield chunk;
    }
  };

async function fetchTo(path: string, url: URL, caller: Caller, redirects = 0): Promise<void> {
  if (!/^https?:$/.test(url.protocol))
    throw new BadFileError(
      `${url.protocol}// addresses are not read. Give a file, or an http or https address.`,
    );
  const retry = { ...caller, host: url.host, what: url.pathname, attempts: 3 };
  const next = await persist(retry, async () => {
    const answer = await get(url, { stallSeconds: 60, signal: caller.signal });
    requireInService(answer);
    const { status, body } = answer;
    const location = answer.header('location');
    try {
      if (
        status >= 300 &&
        status < 400 &&
        location &&
        redirects < MAX_REDIRECTS &&
        URL.canParse(location, url.href)
      )
        return new URL(location, url);
      if (status !== 200)
        throw new BadFileError(
          `the server answered with status ${status}. Check the address; if it needs a login, download the file first.`,
        );
      if (Number(answer.header('content-length')) > MAX_FILE_BYTES) throw tooLarge();
      await pipeline(body.chunks, within(MAX_FILE_BYTES, tooLarge), createWriteStream(path));
      return undefined;
    } finally {
      body.close();
    }
  });
  if (next) await fetchTo(path, next, caller, redirects + 1);
}

async function asFile(location: string, copy: string, caller: Caller): Promise<string> {
  if (isUrl(location)) {
    if (!URL.canParse(location)) throw new BadFileError('not an address. Check it.');
    if (/^file:/i.test(location)) return asFile(fileURLToPath(location), copy, caller);
    await fetchTo(copy, new URL(location), caller);
    return copy;
  }
  const stats = await stat(location);
  if (stats.size > MAX_FILE_BYTES) throw tooLarge();
  if (stats.isFile()) return location;
  await pipeline(
    createReadStream(location),
    within(MAX_FILE_BYTES, tooLarge),
    createWriteStream(copy),
  );
  return copy;
}

async function unzipped(path: string, copy: string): Promise<string> {
  if ((await firstBytes(path, 2)).toString('hex') !== '1f8b') return path;
  const { times, fromBytes } = MAX_EXPANSION;
  const plausible = Math.max(fromBytes, times * (await stat(path)).size);
  const implausible = () =>
    new BadFileError(
      `it expands more than ${times} times, which is the limit. Check it, and unzip it first.`,
    );
  const limit =
    plausible < MAX_FILE_BYTES ? within(plausible, implausible) : within(MAX_FILE_BYTES, tooLarge);
  await pipeline(
    createReadStream(path),
    createGunzip({ chunkSize: 2 ** 20 }),
    limit,
    createWriteStream(copy),
  );
  return copy;
}

/** The path of a plain file with the location's contents. Any copies go into `scratch`. */
export async function plainFile(
  location: string,
  scratch: string,
  caller: Caller,
): Promise<string> {
  try {
    return await unzipped(
      await asFile(location, join(scratch, 'copy'), caller),
      join(scratch, 'unzipped'),
    );
  } catch (error) {
    const cause = SYSTEM_CAUSES[codeOf(error) ?? ''];
    throw cause ? new BadFileError(cause) : error;
  }
}
