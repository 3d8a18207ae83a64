// Inflates into one buffer that is used again. With `inflateSync`, getting fresh memory for each
// chunk adds half to the time. Node.js offers this only on a stream's handle, which it does not
// document, so `inflateSync` takes over wherever the handle is absent or gives no clean result.
import { constants, createInflate, inflateSync } from 'node:zlib';

type Stretch = [bytes: Uint8Array, start: number, length: number];

interface Internals {
  _handle?: {
    onerror: () => void;
    reset?: () => void;
    writeSync?: (flush: number, ...stretches: [...input: Stretch, ...output: Stretch]) => void;
  };
  /** Its first number is the room that is left in the output. */
  _writeState?: Uint32Array;
}

/** Room past the end shows a chunk that is too long, and keeps zlib on its fast path. */
export const SPARE_BYTES = 320;
/** A larger buffer is not kept. */
const MOST_KEPT_BYTES = 2 ** 24;

const stream = createInflate() as Internals;
let kept = Buffer.alloc(0);

function keptFor(length: number): Buffer | undefined {
  if (length > MOST_KEPT_BYTES) return undefined;
  if (kept.length < length + SPARE_BYTES) kept = Buffer.allocUnsafeSlow(length + SPARE_BYTES);
  return kept;
}

function inflateInto(into: Buffer, deflated: Uint8Array, length: number): boolean {
  const { _handle: handle, _writeState: state } = stream;
  if (!handle?.reset || !handle.writeSync || !state) return false;
  const outcome = { failed: false };
  handle.onerror = () => (outcome.failed = true);
  handle.reset();
  state[0] = 0;
  handle.writeSync(constants.Z_FINISH, deflated, 0, deflated.length, into, 0, length + SPARE_BYTES);
  return !outcome.failed && state[0] === SPARE_BYTES;
}

/**
 * At most `length` bytes, which last until the next call. It throws if they do not inflate. They go
 * `into` a buffer where they can, which needs `SPARE_BYTES` more.
 */
export function inflate(deflated: Uint8Array, length: number, into = keptFor(length)): Buffer {
  return into && inflateInto(into, deflated, length)
    ? into.subarray(0, length)
    : inflateSync(deflated, { chunkSize: length + SPARE_BYTES, maxOutputLength: length });
}
