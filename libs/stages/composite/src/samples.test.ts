import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { Workspace } from '@nearblue/kernels';
import { scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { samplesOf, startTile } from './samples';
import { sumSamples } from './sum-samples';
import { addSinglePixels, emptySums, keepValid, packSums } from './sums';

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
const day = fc.record({
  bands: fc.tuple(map, map),
  shape: fc.constantFrom([4, 8], [4, 5], [3, 3], [6, 40], [1, 33]),
  shuffled: fc.boolean(),
});

test('samples taken from chunks add up to the sums of the plain maps', () => {
  const [folder, space] = [scratch(), new Workspace()];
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
        const largest = { bands: [{ dataset: { chunkShape: [HEIGHT, WIDTH] } }] };
        const room = startTile(space, [largest], tiling);
        const samples = days.flatMap(({ bands, shape, shuffled }) => {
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
            files: written.map(({ raw }) => raw),
          };

          const found = [...samplesOf(space, room, scene, tiling, tile)];
          for (const { descriptor } of scene.files) closeSync(descriptor);
          return found;
        });
        fc.pre(samples.length > 0);
        expect(sumSamples(space, samples, 63)).toEqual(packSums(expected));
      },
    ),
    SEEDED,
  );
});
