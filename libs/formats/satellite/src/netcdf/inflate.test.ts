import { deflateSync } from 'node:zlib';
import { inflate } from './inflate';

const bytes = Buffer.from(Array.from({ length: 100_000 }, (_, i) => (i * i) % 251));
const deflated = deflateSync(bytes);

test('it uses one buffer again', () => {
  const first = inflate(deflated, bytes.length);
  expect(first.equals(bytes)).toBe(true);
  expect(inflate(deflated, bytes.length).buffer).toBe(first.buffer);
});

test.each([
  ['is cut short', deflated.subarray(0, -2), bytes.length],
  [
    'has a wrong checksum',
    Buffer.concat([deflated.subarray(0, -4), Buffer.alloc(4)]),
    bytes.length,
  ],
  ['is a little too long', deflated, bytes.length - 1],
  ['is far too long', deflated, 10],
])('a chunk that %s is refused, and the next is read', (_, broken, length) => {
  expect(() => inflate(broken, length)).toThrow();
  expect(inflate(deflated, bytes.length).equals(bytes)).toBe(true);
});
