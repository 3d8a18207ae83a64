// Streams of bytes, with gzip or bzip2 undone.
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { packagingOf } from '@nearblue/satellite/netcdf';

export type Bytes = AsyncIterable<Uint8Array>;

export interface Peeked {
  head: Buffer;
  /** All of them, the head included. */
  bytes: Bytes;
}

/** Enough for any signature: tar's is 257 bytes in. */
const HEAD_BYTES = 512;

async function peek(source: Bytes): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole() {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, bytes: whole() };
}

export async function decompressed(source: Bytes): Promise<Peeked> {
  const peeked = await peek(source);
  const packaging = packagingOf(peeked.head);
  // An error in either stream ends the reading of the last.
  if (packaging === 'gzip') return peek(pipeline(peeked.bytes, createGunzip(), () => undefined));
  if (packaging !== 'bzip2') return peeked;
  const { default: unbzip2 } = await import('@openpgp/unbzip2-stream');
  const input = Readable.toWeb(Readable.from(peeked.bytes)) as ReadableStream<Uint8Array>;
  // The library cannot cancel its input, which its owner closes.
  return peek(unbzip2(input).values({ preventCancel: true }));
}
