import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import Blosc from 'numcodecs/blosc';
import {
  addPacked,
  addPixels,
  emptySums,
  keepValid,
  meanAndSd,
  packSums,
  weighScene,
} from './sums';
import { decodeSums, encodeSums } from './sums-file';

const field = (values) => ({
  stored: Float64Array.from(values),
  first: 0,
  stride: 1,
  scale: 1,
  offset: 0,
  fill: -9,
  least: -100,
  greatest: 100,
});
const everyPixel = (values) => ({
  indices: Uint32Array.from(values.keys()),
  slots: new Uint32Array(values.length),
});

function scene(values) {
  const sums = emptySums(1, 1);
  addPixels(sums, everyPixel(values), [field(values)]);
  weighScene(sums);
  return packSums(sums);
}

function total(parts) {
  const sums = emptySums(1, 1);
  for (const part of parts) addPacked(sums, part);
  return sums;
}

const statistics = (sums) =>
  Object.values(meanAndSd(sums, 0, Uint32Array.of(0))).map(([value]) => value);

test('a granule counts by the square root of its pixels', () => {
  const sums = total([scene(Array(9).fill(1)), scene([5])]);
  // (3 x 1 + 1 x 5) / 4. By pixel it would be 1.4, and by granule 3.
  expect(statistics(sums)[0]).toBe(2);
  // (28 / 4 - 2^2) x 4^2 / (4^2 - 2)
  expect(statistics(sums)[1]).toBeCloseTo(Math.sqrt(48 / 14), 6);
  expect([sums.nobs[0], sums.nscenes[0]]).toEqual([10, 2]);
});

test("one granule's deviation is the sample standard deviation, and one pixel has none", () => {
  expect(statistics(total([scene([1, 2, 6])]))[1]).toBeCloseTo(Math.sqrt(7), 6);
  expect(statistics(total([scene([4])]))).toEqual([4, NaN]);
});

test('the result does not depend on how scenes are batched', () => {
  const pixels = fc.array(
    fc.integer({ min: 9990, max: 10010 }).map((n) => n * 1e-6),
    { minLength: 1, maxLength: 20 },
  );
  fc.assert(
    fc.property(fc.array(pixels, { minLength: 2, maxLength: 10 }), fc.nat(), (granules, at) => {
      const scenes = granules.map(scene);
      const cut = 1 + (at % (scenes.length - 1));
      const batched = total(
        [scenes.slice(0, cut), scenes.slice(cut)].map((batch) => packSums(total(batch))),
      );
      statistics(batched).forEach((value, i) =>
        expect(value).toBeCloseTo(statistics(total(scenes))[i], 8),
      );
    }),
    SEEDED,
  );
});

test('a pixel that is unusable in one band is dropped from all', () => {
  const fields = [field([1, -9, 1, 1, 1]), field([1, 1, 101, NaN, -100])];
  expect(Array.from(keepValid(everyPixel(Array(5)), fields).indices)).toEqual([0, 4]);
});

test('stored sums come back as they were, and a cut file is not believed', async () => {
  const packed = scene([1, 2, 6]);
  expect(await decodeSums(encodeSums(packed))).toEqual(packed);
  expect(await decodeSums(encodeSums(packed).subarray(0, -1))).toBeUndefined();
});

test.each([1, 3, 255, 256])('the sums of %i mapped days come back as they were', async (days) => {
  const packed = packSums(total(Array.from({ length: days }, (_, day) => scene([day / 8]))));
  expect(await decodeSums(encodeSums(packed))).toEqual(packed);
});

test('sums of version 1 are still read, unless they are cut', async () => {
  const packed = scene([1, 2, 6]);
  const { cells, nobs, nscenes, weights, means, deviations } = packed;
  const bytesOf = (column) => Buffer.from(column.buffer, column.byteOffset, column.byteLength);
  const body = Buffer.concat([cells, nobs, nscenes, weights, ...means, ...deviations].map(bytesOf));
  const block = await Blosc.fromConfig({ id: 'blosc', cname: 'lz4', clevel: 5 }).encode(body);
  const file = Buffer.concat([Buffer.from('NBSM'), bytesOf(Uint32Array.of(1, 1, 1)), block]);
  expect(await decodeSums(file)).toEqual(packed);
  expect(await decodeSums(file.subarray(0, -1))).toBeUndefined();
});
