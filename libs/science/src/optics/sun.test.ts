import {
  dayLengthHours,
  instantAt,
  localDay,
  meanNoonZenith,
  solarDeclinationDeg,
  solarHour,
  sunAt,
  zenithThroughDay,
} from './sun';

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

test("the sun is where NREL's Solar Position Algorithm puts it", () => {
  // Reda and Andreas 2008, NREL/TP-560-34302, appendix A.5. Their zenith of 50.11162 has 0.01633 of refraction.
  const [time, lat, lon] = [Date.parse('2003-10-17T12:30:30-07:00'), 39.742476, -105.1786];
  const sun = sunAt(time);
  const hour = solarHour(time, lon);
  expect(Math.abs(sun.declinationDeg + 9.31434)).toBeLessThan(0.01);
  expect(Math.abs(sun.equationOfTimeMin - 14.641503)).toBeLessThan(0.04);
  expect(Math.abs(sun.distanceAu - 0.9965422974)).toBeLessThan(1e-4);
  expect(Math.abs(15 * (hour - 12) - 11.1059)).toBeLessThan(0.01);
  expect(Math.abs(zenithThroughDay(lat, sun.declinationDeg)(hour) - 50.12795)).toBeLessThan(0.01);
});

test("the equation of time is that of Meeus's example 28.a", () => {
  expect(sunAt(Date.parse('1992-10-13T00:00Z')).equationOfTimeMin).toBeCloseTo(13 + 42.6 / 60, 1);
});

test('days last 12 hours at the equator, and 0 or 24 beyond the polar circles', () => {
  expect([0, 66.6, -66.6, 90, -90].map((lat) => dayLengthHours(lat, 23.44))).toEqual([
    12, 24, 0, 24, 0,
  ]);
  expect(dayLengthHours(50, 23.44) + dayLengthHours(-50, 23.44)).toBeCloseTo(24, 10);
});

test('one instant is 29 February east of the date line, and 1 March west of it', () => {
  const instant = Date.parse('2016-03-01T00:00Z');
  expect([-179.9, 179.9].map((lon) => localDay(instant, lon))).toEqual(
    ['2016-02-29', '2016-03-01'].map(day),
  );
  expect([instantAt(day('2016-02-29'), 12, -180), instantAt(day('2016-03-01'), 12, 180)]).toEqual([
    instant,
    instant,
  ]);
});
