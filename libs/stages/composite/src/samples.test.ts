import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { sampleReader } from './sample-reader';
import { decodeSamples, encodeSamples } from './samples-file';
import { addSinglePixels, emptySums, keepValid } from './sums';
import { TileSums } from './tile-sums';

const scratch = scratchFolders();
const [HEIGHT, WIDTH, FILL] = [6, 40, -32767];
const packing = { scale: 2e-6, offset: 0.05, fill: FILL, least: -30000, greatest: 25000 };
const upTo = (count) => [...Array(count).keys()];

/** Writes a map as HDF5 would chunk it. Padding holds a valid value, which must never be counted. */
function chunked(path, values, [height, width], shuffled) {
  const [chunks, parts] = [new Map(), []];
  for (let top = 0; top < HEIGHT; top += height)
    for (let left = 0; left < WIDTH; left += width) {
      const cells = Int16Array.from(upTo(height * width), (i) => {
        const [row, column] = [top + Math.floor(i / width), left + (i % width)];
        return row < HEIGHT && column < WIDTH ? values[row * WIDTH + column] : 7;
      });
      const bytes = new Uint8Array(cells.buffer);
      const planes = [0, 1].map((byte) => bytes.filter((_, i) => i % 2 === byte));
      const part = deflateSync(shuffled ? Buffer.concat(planes) : bytes);
      const address = Buffer.concat(parts).length;
      chunks.set(`${top},${left}`, { address, byteLength: part.length, shuffled, deflated: true });
      parts.push(part);
    }
  writeFileSync(path, Buffer.concat(parts));
  return {
    dataset: { name: 'Rrs', index: { chunks }, chunkShape: [height, width], elementBytes: 2 },
    raw: { descriptor: openSync(path, 'r'), size: Buffer.concat(parts).length },
  };
}

const value = fc.oneof(
  { arbitrary: fc.constant(FILL), weight: 3 },
  { arbitrary: fc.integer({ min: -32768, max: 32767 }), weight: 4 },
  // Each shares one byte with the fill value.
  fc.constantFrom(1, -32768, 0x1201),
);
const map = fc.array(value, { minLength: HEIGHT * WIDTH, maxLength: HEIGHT * WIDTH });
/** Long runs, and the same gaps in both bands, as real files have. */
const clean = fc
  .tuple(map, fc.integer({ min: 2, max: 60 }))
  .map(([values, every]) =>
    [1, -1].map((sign) => values.map((own, i) => (i % every ? (sign * own) % 25000 : FILL))),
  );
const day = fc.record({
  bands: fc.oneof(fc.tuple(map, map), clean),
  shape: fc.constantFrom([4, 8], [4, 5], [3, 3], [6, 40], [1, 33]),
  shuffled: fc.boolean(),
});

test('samples taken from chunks add up to the sums of the plain maps', () => {
  const folder = scratch();
  const corner = fc.tuple(fc.nat(2), fc.nat(5));
  fc.assert(
    fc.property(
      fc.array(day, { minLength: 1, maxLength: 3 }),
      corner,
      fc.nat(3),
      (days, [top, left], tile) => {
        const grid = { resolution: '4km', top, left, height: HEIGHT - top, width: WIDTH - left };
        const tiling = { grid, tileHeight: 3, tileWidth: 21 };
        const inTile = upTo(63)
          .map((slot) => ({
            slot,
            row: top + 3 * (tile >> 1) + Math.floor(slot / 21),
            column: left + 21 * (tile & 1) + (slot % 21),
          }))
          .filter(({ row, column }) => row < HEIGHT && column < WIDTH);
        const expected = emptySums(63, 2);
        const samples = days.map(({ bands, shape, shuffled }) => {
          const fields = bands.map((stored) => ({ ...packing, stored, first: 0, stride: 1 }));
          const pixels = {
            indices: Uint32Array.from(inTile, ({ row, column }) => row * WIDTH + column),
            slots: Uint32Array.from(inTile, ({ slot }) => slot),
          };
          addSinglePixels(expected, keepValid(pixels, fields), fields);

          const written = bands.map((band, b) =>
            chunked(join(folder, `${b}`), band, shape, shuffled),
          );
          const scene = {
            rows: { start: 0, end: grid.height, ahead: top },
            columns: { start: 0, end: grid.width, ahead: left },
            bands: written.map(({ dataset }, file) => ({ file, dataset, packing })),
          };
          const files = written.map(({ raw }) => raw);

          const found = sampleReader(tiling, [scene])(0, files, tile);
          for (const { descriptor } of files) closeSync(descriptor);
          return found;
        });
        const sums = new TileSums(63, 2);
        sums.add(decodeSamples(encodeSamples(samples), 63, 2));
        expect(sums.view()).toEqual(expected);
      },
    ),
    SEEDED,
  );
});

test('stored samples that are cut, too long or outside their tile are not believed', () => {
  const bands = [{ values: Int16Array.of(1, 2, 3), scale: 2, offset: 1 }];
  const scenes = [{ runs: Uint32Array.of(0, 1, 6, 2), bands }];
  const bytes = encodeSamples(scenes);
  expect(decodeSamples(bytes, 8, 1)).toEqual(scenes);
  for (const length of upTo(bytes.length))
    expect(decodeSamples(bytes.subarray(0, length), 8, 1)).toBeUndefined();
  expect(decodeSamples(Buffer.concat([bytes, bytes]), 8, 1)).toBeUndefined();
  expect(decodeSamples(bytes, 7, 1)).toBeUndefined();
  expect(decodeSamples(bytes, 8, 2)).toBeUndefined();
});

test('version 1 of stored samples is read as it is laid out', () => {
  const [header, counts] = ['4e425350 01000000 01000000 01000000', '01000000 02000000'];
  const [packing, runs] = ['0000000000000040 000000000000f03f', '05000000 02000000'];
  const hex = [header, counts, packing, runs, '0300 ffff 0000 0000'].join('').replaceAll(' ', '');
  expect(decodeSamples(Buffer.from(hex, 'hex'), 8, 1)).toEqual([
    { runs: Uint32Array.of(5, 2), bands: [{ values: Int16Array.of(3, -1), scale: 2, offset: 1 }] },
  ]);
});
