import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { fastExp, fastLog } from './index';

/** Evenly spread, which fast-check's doubles are not. */
const between = (least, greatest) =>
  fc.noBias(fc.nat(2 ** 30)).map((n) => least + (n / 2 ** 30) * (greatest - least));
const holds = (arbitrary, check) =>
  fc.assert(fc.property(arbitrary, check), { ...SEEDED, numRuns: 20_000 });

test("fastExp is Math's to 1e-14, within its table and beyond", () => {
  holds(between(-40, 40), (x) => Math.abs(fastExp(x) / Math.exp(x) - 1) < 1e-14);
  for (const edge of [-31.999999999999996, 31.999999999999996])
    expect(fastExp(edge) / Math.exp(edge)).toBeCloseTo(1, 13);
});

test("fastLog is Math's to 1e-14, and keeps its relative accuracy near 1", () => {
  holds(between(-25, 25).map(Math.exp), (x) => Math.abs(fastLog(x) - Math.log(x)) < 1e-14);
  holds(
    between(0.98, 1.02),
    (x) => Math.abs(fastLog(x) - Math.log(x)) <= 1e-12 * Math.abs(Math.log(x)),
  );
  for (const edge of [1.0000001e-9, 0.9999999e9])
    expect(fastLog(edge)).toBeCloseTo(Math.log(edge), 13);
});

test.each([NaN, Infinity, -Infinity, 0, -0, 1, -1, 5e-324, 1e308, -1e308])(
  "both are Math's at %p",
  (x) => expect([fastExp(x), fastLog(x)]).toEqual([Math.exp(x), Math.log(x)]),
);
