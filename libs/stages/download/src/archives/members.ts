// The files in a tar or zip archive, or the one in a compressed file. Nothing here writes to disk.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { BadFileError, messageOf } from '@nearblue/core/errors';
import { damaged, packagingOf } from '@nearblue/satellite/netcdf';
import { formatBytes } from '@nearblue/core/text';
import { decompressed, type Bytes, type Peeked } from './bytes';

const MAX_MEMBERS = 100_000;
const MAX_MEMBER_BYTES = 32 * 2 ** 30;
/** Any archive may unpack to so much, and a larger one to so many times its size. */
const FREE_BYTES = 2 ** 28;
const MAX_RATIO = 200;

export interface Member {
  /** Its place in the archive. */
  index: number;
  /** Its path in the archive, as text to show. The contents of a compressed file have none. */
  name?: string;
  /** Gives its contents, decompressed. They must be read before the next member is asked for. */
  open(): Promise<Peeked>;
}

export class TooLargeError extends BadFileError {
  constructor(cause: string) {
    super(`${cause}. If you trust it, unpack it yourself.`);
  }
}

/** Counts all that comes out of one archive. */
function limiter(archiveBytes: number) {
  const most = Math.max(FREE_BYTES, MAX_RATIO * archiveBytes);
  const check = (bytes: number) => {
    if (bytes > most)
      throw new TooLargeError(
        `it unpacks to over ${formatBytes(most)}, the limit for an archive of ${formatBytes(archiveBytes)}`,
      );
  };
  let total = 0;
  async function* counted(bytes: Bytes, mostOfOne = Infinity) {
    let own = 0;
    for await (const chunk of bytes) {
      check((total += chunk.length));
      if ((own += chunk.length) > mostOfOne)
        throw new TooLargeError('a file in it unpacks to over the limit of 32 GiB');
      yield chunk;
    }
  }
  return { check, counted };
}

/** The libraries' errors, in the user's terms. A failure of the disk stays what it is. */
function asDamage(error: unknown): unknown {
  if (error instanceof BadFileError || (error as NodeJS.ErrnoException).syscall) return error;
  return damaged(`it does not unpack (${messageOf(error).slice(0, 100).replace(/\.$/, '')})`);
}

async function* explained<T>(items: AsyncIterable<T>) {
  try {
    yield* items;
  } catch (error) {
    throw asDamage(error);
  }
}

interface ArchiveEntry {
  name?: string;
  read(): Bytes;
}

async function* inZip(
  path: string,
  checkSize: (bytes: number) => void,
): AsyncGenerator<ArchiveEntry> {
  const { default: yauzl } = await import('yauzl');
  // Names are never used as paths, so one that the library would refuse does no harm.
  const zip = await yauzl.openPromise(path, { decodeStrings: false, autoClose: false });
  try {
    let declared = 0;
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag: bits, fileNameRaw, extraFields } = entry;
      const name = yauzl.getFileNameLowLevel(bits, fileNameRaw, extraFields, false);
      const isLink = entry.externalFileAttributes >>> 28 === 0o12;
      if (name.endsWith('/') || isLink) continue;
      checkSize((declared += entry.uncompressedSize));
      yield {
        name,
        async *read() {
          if (!entry.canDecodeFileData())
            throw new BadFileError(
              'encrypted, or zipped by another method than Deflate. Unpack it yourself.',
            );
          let crc = 0;
          for await (const chunk of (await zip.openReadStreamPromise(entry)) as Bytes) {
            crc = crc32(chunk, crc);
            yield chunk;
          }
          if (crc !== entry.crc32) throw damaged('it fails its checksum in the archive');
        },
      };
    }
  } finally {
    zip.close();
  }
}

async function* inTar(bytes: Bytes): AsyncGenerator<ArchiveEntry> {
  const { default: tar } = await import('tar-stream');
  const [source, extract] = [Readable.from(bytes), tar.extract()];
  source.on('error', (error) => extract.destroy(error));
  source.pipe(extract as unknown as NodeJS.WritableStream);
  try {
    for await (const entry of extract) {
      const chunks = (entry as unknown as Bytes)[Symbol.asyncIterator]();
      // Without `return`, a reader that stops early leaves the archive open for the next member.
      const rest = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
      const { type, name } = entry.header;
      if (type === 'file' || type === 'contiguous-file') yield { name, read: () => rest };
      while (!(await chunks.next()).done);
    }
  } finally {
    source.destroy();
  }
}

async function* entriesIn(path: string, size: number): AsyncGenerator<ArchiveEntry> {
  const { check, counted } = limiter(size);
  const file = createReadStream(path, { highWaterMark: 2 ** 20 });
  try {
    const { head, bytes } = await decompressed(file);
    const packaging = packagingOf(head);
    if (packaging === 'zip') yield* inZip(path, check);
    else if (packaging === 'tar') yield* inTar(counted(bytes));
    else yield { read: () => bytes };
  } finally {
    file.destroy();
  }
}

const shown = (name: string) =>
  name
    .split('/')
    .filter((part) => !['', '.', '..'].includes(part))
    .join('/')
    .replace(/\p{Cc}/gu, '?');

/** An archive's files, in its own order. Folders and links are none. */
export async function* membersOf(path: string): AsyncGenerator<Member> {
  const { size } = await stat(path);
  const { counted } = limiter(size);
  let index = 0;
  for await (const entry of explained(entriesIn(path, size))) {
    if (index === MAX_MEMBERS) throw new TooLargeError(`it holds over ${MAX_MEMBERS} files`);
    yield {
      index: index++,
      name: entry.name === undefined ? undefined : shown(entry.name),
      async open() {
        const { head, bytes } = await decompressed(entry.read()).catch((error: unknown) => {
          throw asDamage(error);
        });
        return { head, bytes: explained(counted(bytes, MAX_MEMBER_BYTES)) };
      },
    };
  }
}

/** What a member is called once it is unpacked. */
export const plainName = (archive: string, { name = archive }: Pick<Member, 'name'>) =>
  basename(name).replace(/\.(gz|bz2)$/i, '');
