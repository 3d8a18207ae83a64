import type { Readable } from 'node:stream';
import { networkFailure, TransientError } from './transient';

/** Bytes on their way from a server. Reading them fails only with a `TransientError`. */
export interface Body {
  /** The first bytes, which `chunks` gives too. */
  head: Buffer;
  chunks: AsyncIterable<Buffer>;
  /** Lets go of the connection. */
  close(): void;
}

/** Waits for a stream's first bytes, and from then on watches it for silence. */
export async function receive(stream: Readable, stallSeconds: number): Promise<Body> {
  stream.on('error', () => undefined);
  const iterator = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  const next = async () => {
    const stalled = () =>
      stream.destroy(new TransientError(`stalled, with no data for ${stallSeconds} s`));
    const timer = setTimeout(stalled, 1000 * stallSeconds);
    try {
      return (await iterator.next()).value;
    } catch (error) {
      throw networkFailure(error);
    } finally {
      clearTimeout(timer);
    }
  };
  const first = await next();
  async function* chunks() {
    for (let chunk = first; chunk; chunk = await next()) yield chunk;
  }
  return { head: first ?? Buffer.alloc(0), chunks: chunks(), close: () => void stream.destroy() };
}

/** A body as text, cut off once it is past a size. */
export async function textOf(body: Body, maxBytes = 2 ** 17): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body.chunks) {
    chunks.push(chunk);
    if ((bytes += chunk.length) > maxBytes) break;
  }
  body.close();
  return Buffer.concat(chunks).toString();
}
