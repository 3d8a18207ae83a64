import { findSensor } from './sensors';

const hour = (date) => findSensor('modis-aqua').crossingHour(Date.parse(date));

test("Aqua's crossing is steady until 2022, and then drifts with no step", () => {
  expect([hour('2002-07-04'), hour('2021-12-31')]).toEqual([13.6, 13.6]);
  expect(hour('2022-01-01')).toBeCloseTo(13.6, 2);
});

// LP DAAC, "Aqua MODIS Acquisition Plan Through August 2026": a forecast from November 2021.
test("Aqua's crossing is within minutes of NASA's forecast", () => {
  expect(Math.abs(hour('2023-02-15') - (13 + 45 / 60))).toBeLessThan(0.05);
  expect(Math.abs(hour('2026-08-31') - (15 + 50 / 60))).toBeLessThan(0.25);
});

test("Aqua's crossing never passes sunset", () =>
  expect([hour('2029-01-01'), hour('2100-01-01')]).toEqual([18, 18]));
