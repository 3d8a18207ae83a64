import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { fastExp, fastLog } from './index';

/** Evenly spread, which fast-check's doubles are not. */
const between = (least, greatest) =>
  fc.noBias(fc.nat(2 ** 30)).map((n) => least + (n / 2 ** 30) * (greatest - least));
const holds = (arbitrary, check) =>
  fc.assert(fc.property(arbitrary, check), { ...SEEDED, numRuns: 20_000 });

test("fastExp is Math's to 1e-13, within its table and beyond", () => {
  holds(between(-20, 20), (x) => Math.abs(fastExp(x) / Math.exp(x) - 1) < 1e-13);
  for (const edge of [-16, -15.9899, 15.9899, 15.9999])
    expect(fastExp(edge) / Math.exp(edge)).toBeCloseTo(1, 12);
});

test("fastLog is Math's to 1e-13, and keeps its relative accuracy near 1", () => {
  holds(between(-70, 70).map(Math.exp), (x) => Math.abs(fastLog(x) - Math.log(x)) < 1e-13);
  holds(
    between(0.98, 1.02),
    (x) => Math.abs(fastLog(x) - Math.log(x)) <= 1e-10 * Math.abs(Math.log(x)),
  );
  for (const edge of [1.1e-300, 0.9e300]) expect(fastLog(edge)).toBeCloseTo(Math.log(edge), 12);
});

test.each([NaN, Infinity, -Infinity, 0, -0, 1, -1, 5e-324, 1e308, -1e308])(
  "both are Math's at %p",
  (x) => expect([fastExp(x), fastLog(x)]).toEqual([Math.exp(x), Math.log(x)]),
);
