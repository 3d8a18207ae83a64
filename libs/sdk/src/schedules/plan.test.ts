import { dayOf, extentOf, periodAround, SPANS } from '@nearblue/core/periods';
import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { periodsOver, timingOf } from './plan';

const names = (span, text) => periodsOver(span, text, dayOf(2026, 2, 10)).map(({ name }) => name);

test('the periods of a span hold each day once', () => {
  const property = fc.property(
    fc.constantFrom(...SPANS),
    fc.integer({ min: 10_000, max: 30_000 }),
    (span, day) => {
      const { first, last } = extentOf(periodAround(span, day));
      return (
        first <= day && day <= last && extentOf(periodAround(span, last + 1)).first === last + 1
      );
    },
  );
  expect(fc.check(property, SEEDED).failed).toBe(false);
});

test('a backfill takes each period that its range touches, up to today', () => {
  expect(names('month', '2003..2020')).toHaveLength(18 * 12);
  expect(names('season', '2025-08-15..2030')).toEqual(['2025-JAS', '2025-OND', '2026-JFM']);
  expect(names('obpg-season', '2012-12')).toEqual(['2012-SNAU', '2013-SNWI']);
  expect(() => names('month', '2020..2003')).toThrow(/earlier end first/);
});

test('the catch-up window is a time with a unit', () => {
  expect(['90s', '30 min', '2 days'].map((catchUp) => timingOf({ catchUp }).catchupWindow)).toEqual(
    [90e3, 1800e3, 172_800e3],
  );
  for (const catchUp of ['5', '1s', '2 months'])
    expect(() => timingOf({ catchUp })).toThrow(/--catch-up/);
});
