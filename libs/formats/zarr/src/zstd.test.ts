import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { decodeChunk, encodeChunk } from './chunks';
import { nativeZstd, portableZstd } from './zstd';

test("each zstd reads the other's frames", async () => {
  const [native, portable] = [await nativeZstd(), await portableZstd()];
  const repeated = fc
    .tuple(fc.uint8Array({ minLength: 1, maxLength: 300 }), fc.integer({ min: 1, max: 3000 }))
    .map(([bytes, times]) => Buffer.alloc(bytes.length * times, bytes));
  await fc.assert(
    fc.asyncProperty(repeated, async (bytes) => {
      expect(bytes.equals(await portable.decode(await native.encode(bytes)))).toBe(true);
      expect(bytes.equals(await native.decode(await portable.encode(bytes)))).toBe(true);
    }),
    SEEDED,
  );
});

test('a native frame states its size, where RFC 8878 puts it', async () => {
  const frame = Buffer.from(await (await nativeZstd()).encode(new Uint8Array(2 ** 21)));
  expect([frame[4] >> 6, frame.readUInt32LE(6)]).toEqual([2, 2 ** 21]);
});

test('a chunk that is cut short, or of another size, is refused', async () => {
  const values = Float32Array.from({ length: 1000 }, (_, i) => Math.sin(i));
  const frame = await encodeChunk(values, 'float32');
  expect(await decodeChunk(frame, 'float32', 1000)).toEqual(values);
  await expect(decodeChunk(frame, 'float32', 999)).rejects.toThrow('should hold 3996');
  await expect(decodeChunk(frame.subarray(0, -9), 'float32', 1000)).rejects.toBeDefined();
});
