import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { batchOf, climatologies, formatRange, isoDate, nameRange, parsePeriods } from './index';

const dates = (periods) =>
  periods.map(({ name, ranges }) => `${name} ${ranges.map(formatRange).join(' ')}`);

test.each([
  ['2012-OND', '2012-10-01..2012-12-31'],
  ['2013-DJF', '2012-12-01..2013-02-28'],
  ['2012-DJF', '2011-12-01..2012-02-29'],
  ['2013-NDJ', '2012-11-01..2013-01-31'],
  ['2007-MAM', '2007-03-01..2007-05-31'],
  ['2007-JJA', '2007-06-01..2007-08-31'],
  ['2012-SNSP', '2012-03-21..2012-06-20'],
  ['2012-SNSU', '2012-06-21..2012-09-20'],
  ['2012-SNAU', '2012-09-21..2012-12-20'],
  ['2025-SNWI', '2024-12-21..2025-03-20'],
  ['2019-03', '2019-03-01..2019-03-31'],
  ['2007-05-25', '2007-05-25'],
  ['2007-05-23..2007-05-26', '2007-05-23..2007-05-26'],
])('%s is %s, and back', (name, range) => {
  const periods = parsePeriods(name.toLowerCase());
  expect(dates(periods)).toEqual([`${name} ${range}`]);
  expect(nameRange(periods[0].ranges[0])).toBe(name);
});

test('a range of seasons or months is each one in between', () => {
  const seasons = parsePeriods('2012-JFM..2014-OND');
  expect(seasons).toHaveLength(12);
  seasons
    .slice(1)
    .forEach(({ ranges }, i) => expect(ranges[0].first).toBe(seasons[i].ranges[0].last + 1));
  expect(parsePeriods('2012-SNAU..2013-SNSP').map(({ name }) => name)).toEqual([
    '2012-SNAU',
    '2013-SNWI',
    '2013-SNSP',
  ]);
  expect(parsePeriods('2012-12..2013-01').map(({ name }) => name)).toEqual(['2012-12', '2013-01']);
});

test('a year runs from January to December', () =>
  expect(dates(parsePeriods('2012..2013'))).toEqual([
    '2012 2012-01-01..2012-12-31',
    '2013 2013-01-01..2013-12-31',
  ]));

test('a climatology merges like seasons', () => {
  const merged = climatologies(parsePeriods('2012-JFM..2013-OND'));
  expect(merged).toHaveLength(4);
  expect(dates(merged)[0]).toBe('2012-2013-JFM 2012-01-01..2012-03-31 2013-01-01..2013-03-31');
  expect(() => climatologies(parsePeriods('2012-01-01..2013-01-01'))).toThrow('months or seasons');
});

test.each([
  ['201', 'Cannot read'],
  ['2012-ODN', 'Cannot read'],
  ['2012-13', 'Cannot read'],
  ['25/05/2007', 'Cannot read'],
  ['2013-02-29', 'not a date'],
  ['2007-05-26..2007-05-23', 'ends before'],
  ['2012-JFM..2012-12', 'differ in kind'],
  ['2012-JFM..2012-SON', 'End it at 2012-OND'],
])('%s is refused', (text, cause) => expect(() => parsePeriods(text)).toThrow(cause));

test('a range may have any number of periods', () =>
  expect(parsePeriods('1980-01..2099-12')).toHaveLength(120 * 12));

test('batches tile the calendar, and start on the 1st, 11th and 21st', () => {
  fc.assert(
    fc.property(fc.integer({ min: 9000, max: 25000 }), (day) => {
      const { first, last } = batchOf(day);
      expect(first <= day && day <= last).toBe(true);
      expect(isoDate(first)).toMatch(/-[012]1$/);
      expect([batchOf(last).first, batchOf(last + 1).first]).toEqual([first, last + 1]);
    }),
    SEEDED,
  );
});
