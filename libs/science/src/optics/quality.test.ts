import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { qualityOf, TYPE_BANDS_NM, TYPE_MEANS } from './index';

const unit = (values) => values.map((value) => value / Math.hypot(...values));
const MEANS = TYPE_MEANS.map(unit);

const qualityOfRows = (rows) =>
  qualityOf({
    bandsNm: TYPE_BANDS_NM,
    values: TYPE_BANDS_NM.map((_, band) => rows.map((row) => row[band])),
    length: rows.length,
  });

test('each spectrum gets the type at the least angle, whatever its neighbours are', () => {
  const noise = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 9, maxLength: 9 });
  const spectra = fc
    .tuple(fc.nat(22), noise, fc.constantFrom(1e-5, 1e-4, 1e-2))
    .map(([near, steps, spread]) => MEANS[near].map((value, b) => value + spread * steps[b]));
  fc.assert(
    fc.property(fc.array(spectra), (rows) => {
      const { waterType, cosine } = qualityOfRows(rows);
      for (const [row, spectrum] of rows.map(unit).entries()) {
        const cosines = MEANS.map((mean) => mean.reduce((sum, x, b) => sum + x * spectrum[b], 0));
        expect(waterType[row]).toBe(1 + cosines.indexOf(Math.max(...cosines)));
        expect(cosine[row]).toBeCloseTo(Math.max(...cosines), 12);
      }
    }),
    SEEDED,
  );
});

test('a spectrum of no length, or of infinite length, has no quality', () => {
  const { waterType, cosine, score } = qualityOfRows([
    Array(9).fill(0),
    MEANS[22],
    MEANS[0].with(0, Infinity),
  ]);
  expect([...waterType, ...score]).toEqual([NaN, 23, NaN, NaN, 1, NaN]);
  expect([...cosine].map(Number.isNaN)).toEqual([true, false, true]);
});
