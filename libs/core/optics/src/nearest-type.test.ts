import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { nearestType, typesOf } from './nearest-type';
import { TYPE_MEANS } from './water-types';

const unit = (values) => values.map((value) => value / Math.hypot(...values));
const MEANS = TYPE_MEANS.map(unit);

test('any guess gives the type that a full search gives', () => {
  const types = typesOf(Float64Array.from(MEANS.flat()), MEANS.length);
  const noise = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 9, maxLength: 9 });
  const spreads = fc.constantFrom(1e-5, 1e-4, 1e-2);
  fc.assert(
    fc.property(fc.nat(22), noise, spreads, (near, steps, spread) => {
      const spectrum = unit(MEANS[near].map((value, band) => value + spread * steps[band]));
      const cosines = MEANS.map((mean) => mean.reduce((sum, x, b) => sum + x * spectrum[b], 0));
      const found = MEANS.map((_, guess) =>
        nearestType(types, Float64Array.from(spectrum), 0, guess),
      );
      expect(new Set(found)).toEqual(new Set([cosines.indexOf(Math.max(...cosines))]));
    }),
    SEEDED,
  );
});

test('of two types that are as near, it gives the first', () => {
  const types = typesOf(Float64Array.of(1, 0, 0, 1), 2);
  const between = Float64Array.of(Math.SQRT1_2, Math.SQRT1_2);
  expect([0, 1].map((guess) => nearestType(types, between, 0, guess))).toEqual([0, 0]);
});
