import { meanNoonZenith, solarDeclinationDeg } from './sun';

const day = (date) => Date.parse(date) / 864e5;

test('the declination is that of the almanac', () => {
  // Meeus, Astronomical Algorithms, example 25.a, is for midnight: between two noons.
  const midnight =
    (solarDeclinationDeg(day('1992-10-12')) + solarDeclinationDeg(day('1992-10-13'))) / 2;
  expect(Math.abs(midnight + 7.78507)).toBeLessThan(0.01);
  expect(solarDeclinationDeg(day('2012-06-20'))).toBeCloseTo(23.44, 1);
  // The equinox of 2014 was at 16:57 UTC.
  expect(solarDeclinationDeg(day('2014-03-20'))).toBeCloseTo((-0.395 * 4.95) / 24, 1);
});

test('the noon sun is overhead at the tropic, and below the horizon in polar night', () => {
  const zenithAt = meanNoonZenith([day('2012-12-21')]);
  expect([-23.44, 66.56, 90].map(zenithAt)).toEqual(
    [0, 90, 113.44].map((angle) => expect.closeTo(angle, 1)),
  );
});
