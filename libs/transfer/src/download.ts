import { createHash } from 'node:crypto';
import { mkdir, open, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { BadFileError, OutageError } from '@nearblue/core/errors';
import type { Body } from './body';
import { persist, type RetryOptions } from './persist';
import { TransientError } from './transient';

const MAX_DOWNLOAD_BYTES = 32 * 2 ** 30;

export interface Checksum {
  algorithm: 'md5' | 'sha1' | 'sha256' | 'sha384' | 'sha512';
  hex: string;
}

/** A file's bytes from `start` on. A server may start at 0 whatever was asked. */
export interface Remainder {
  body: Body;
  start: number;
  /** The size of the whole file, and its version, where the server gives them. */
  total?: number;
  etag?: string;
}

/** Asks for a file from an offset. It gives nothing if the server has no such range. */
export type RangeReader = (offset: number) => Promise<Remainder | undefined>;

export interface Expected {
  /** Any of these is right. With none, the server's own figure is believed. */
  sizes: readonly number[];
  checksum?: Checksum;
}

export async function digestOf(path: string, algorithm: Checksum['algorithm']): Promise<string> {
  const hash = createHash(algorithm);
  // A stream would take new memory for every read, which is slow.
  const buffer = Buffer.allocUnsafe(2 ** 20);
  const file = await open(path);
  try {
    for (let read: number; (read = (await file.read(buffer)).bytesRead) > 0;)
      hash.update(buffer.subarray(0, read));
  } finally {
    await file.close();
  }
  return hash.digest('hex');
}

const sizeOf = (path: string) =>
  stat(path).then(
    ({ size }) => size,
    () => 0,
  );

/** A checksum outranks a catalogue's size, which is known to be wrong at times. */
function requireSize(bytes: number, { sizes, checksum }: Expected): void {
  if (bytes > MAX_DOWNLOAD_BYTES)
    throw new BadFileError('larger than the limit of 32 GiB. Choose another --level.');
  if (checksum || sizes.length === 0 || sizes.includes(bytes)) return;
  throw new BadFileError(
    `wrong size: the server has ${bytes} bytes, and the catalogue says ${sizes.join(' or ')}. Run again later, and tell the archive if it stays so.`,
  );
}

async function append(
  path: string,
  { body, start, total }: Remainder,
  expected: Expected,
): Promise<void> {
  const most =
    total ??
    (expected.sizes.length > 0 && !expected.checksum
      ? Math.max(...expected.sizes)
      : MAX_DOWNLOAD_BYTES);
  let bytes = start;
  const file = await open(path, start === 0 ? 'w' : 'a');
  try {
    // Not a stream pipeline: on an error that would drop what has arrived but is not yet written.
    for await (const chunk of body.chunks) {
      if ((bytes += chunk.length) > most)
        throw new BadFileError(
          `wrong size: the server sent more than ${most} bytes. Run again later.`,
        );
      await file.writeFile(chunk);
    }
  } finally {
    await file.close();
  }
  // With no length given, a cut connection looks like the end of the file.
  const least = total ?? (expected.sizes.length > 0 ? Math.min(...expected.sizes) : 0);
  if (bytes < least)
    throw new TransientError(`the connection was cut after ${bytes} of ${least} bytes`);
  requireSize(bytes, expected);
}

/** Completes the file at `path`, going on from whatever is there. */
function complete(
  path: string,
  source: RangeReader,
  expected: Expected,
  retry: RetryOptions,
): Promise<void> {
  let furthest = 0;
  let etag: string | undefined;
  const startAgain = async (cause: string) => {
    await rm(path, { force: true });
    return new TransientError(cause);
  };
  return persist(retry, async () => {
    const offset = await sizeOf(path);
    furthest = Math.max(furthest, offset);
    const remainder = await source(offset);
    if (!remainder) throw await startAgain('status 416, no such range');
    try {
      const changed = remainder.start > 0 && etag !== undefined && etag !== remainder.etag;
      etag = remainder.etag;
      if (changed) throw await startAgain('the file changed on the server');
      if (![0, offset].includes(remainder.start))
        throw await startAgain('the wrong range was sent');
      if (remainder.total !== undefined) requireSize(remainder.total, expected);
      await append(path, remainder, expected);
    } catch (error) {
      if (error instanceof TransientError) error.hints.progressed = (await sizeOf(path)) > furthest;
      throw error;
    } finally {
      remainder.body.close();
    }
  });
}

/**
 * Downloads to `path`, and checks size and checksum. A part that an earlier attempt left there is
 * resumed. A wrong checksum gets one more download: twice, it is the server's copy that is wrong.
 */
export async function download(
  path: string,
  source: RangeReader,
  expected: Expected,
  retry: RetryOptions,
): Promise<void> {
  const { checksum } = expected;
  await mkdir(dirname(path), { recursive: true });
  for (const last of [false, true]) {
    const held = await sizeOf(path);
    if (held === 0 || !expected.sizes.includes(held)) await complete(path, source, expected, retry);
    const found = checksum && (await digestOf(path, checksum.algorithm));
    if (!checksum || found === checksum.hex) return;
    await rm(path);
    if (last) {
      throw new BadFileError(
        `wrong checksum, in two downloads: its ${checksum.algorithm.toUpperCase()} is ${String(found)}, and the archive says ${checksum.hex}. Run again later, and tell the archive if it stays so.`,
      );
    }
    retry.say(`${retry.what} from ${retry.host}: wrong checksum; downloading it again`);
  }
}

/** Reads `Content-Range` and `Content-Length`, which HTTP and S3 give alike. */
export function rangeOf(
  range: string | undefined,
  length: number,
): Pick<Remainder, 'start' | 'total'> {
  const [, start = '0', total = range ? '' : String(length)] =
    /^bytes (\d+)-\d+\/(\d+)?/.exec(range ?? '') ?? [];
  return { start: Number(start), total: /^\d+$/.test(total) ? Number(total) : undefined };
}

/** Takes a file's first bytes, in one try. */
export async function probe(source: RangeReader, retry: RetryOptions): Promise<void> {
  await persist({ ...retry, attempts: 1 }, async () => (await source(0))?.body.close());
}

/** Why a download was given up, if that was an answer to the request and not a fault on the way. */
export function refusalBehind(error: unknown): string | undefined {
  const cause = error instanceof OutageError && error.cause;
  return cause instanceof TransientError && cause.hints.answered ? cause.message : undefined;
}
