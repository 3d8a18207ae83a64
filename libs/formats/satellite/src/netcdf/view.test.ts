import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { combinations, slabsOf } from './boxes';
import { viewOf } from './view';

const range = (from, count) => Array.from({ length: count }, (_, i) => from + i);
const cellsOf = ({ start, count }) => combinations(start.map((from, d) => range(from, count[d])));
/** Each value spells its own indices. */
const spelt = (indices) => Number(indices.join(''));
const variableOf = (shape, chunks?) => ({
  shape,
  chunks,
  read: (region) => Int32Array.from(cellsOf(region), spelt),
});
const lengths = fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 4, maxLength: 4 });

test('a view reads any dimensions in any order, and holds the others', () =>
  fc.assert(
    fc.property(lengths, fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2 }), (shape, kept) => {
      const view = viewOf(variableOf(shape), kept, { 0: 1, 2: 1 });
      const region = { start: kept.map(() => 1), count: view.shape.map((length) => length - 1) };
      const expected = cellsOf(region).map((cell) =>
        spelt([1, 0, 1, 0].map((held, d) => cell[kept.indexOf(d)] ?? held)),
      );
      expect(Array.from(view.read(region))).toEqual(expected);
    }),
    SEEDED,
  ));

test('slabs cover a variable once, and split no chunk', () =>
  fc.assert(
    fc.property(lengths, lengths, fc.integer({ min: 1, max: 700 }), (shape, chunks, values) => {
      const slabs = slabsOf(variableOf(shape, chunks), values);
      const all = cellsOf({ start: [0, 0, 0, 0], count: shape }).map(spelt);
      expect(
        slabs
          .flatMap(cellsOf)
          .map(spelt)
          .sort((a, b) => a - b),
      ).toEqual(all);
      expect(slabs.every(({ start }) => start.every((at, d) => at % chunks[d] === 0))).toBe(true);
    }),
    SEEDED,
  ));
