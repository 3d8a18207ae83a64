import { withLabels } from '../flag-names';
import { groupsOf } from './groups';
import { columnsOf, summaryOf } from './years';

const pad = (n) => String(n).padStart(2, '0');
const months = Array.from(
  { length: 360 },
  (_, i) => `${1997 + Math.floor(i / 12)}-${pad((i % 12) + 1)}`,
);

test('thirty years of months are thirty columns, and each opens into its own', () => {
  const board = { kind: 'months', periods: months };
  expect(columnsOf(board).map(({ periods }) => periods.length)).toEqual(Array(30).fill(12));
  expect(columnsOf(board, '2005')).toEqual(months.slice(96, 108).map((name) => ({ name })));
});

test('days open by year, and then by month', () => {
  const periods = months.flatMap((month) =>
    [1, 8, 15, 22, 28].map((day) => `${month}-${pad(day)}`),
  );
  const counts = ['', '2005', '2005-03'].map(
    (within) => columnsOf({ kind: 'days', periods }, within).length,
  );
  expect(counts).toEqual([30, 12, 5]);
});

test('a year is as bad as its worst period', () => {
  const cells = ['current', 'stale', 'failed', 'stale'].map((state) => ({ state }));
  expect(summaryOf(cells)).toMatchObject({
    state: 'failed',
    count: 1,
    cause: '1 failed, 2 stale, 1 current',
  });
});

test('failures that differ only in sensor, period or count are one group', () => {
  const failed = (cause) => ({ state: 'failed', cause });
  const rows = ['seawifs', 'modis-aqua'].map((sensor, i) => ({
    sensor,
    title: sensor.toUpperCase(),
    cells: {
      '1997-01': failed(`/data holds no ${sensor} granule for 1997-01.`),
      '1997-02': failed(`/data holds no ${sensor} granule for 1997-02.`),
      '1997-03': failed(`${i + 1} of 2 granules failed`),
    },
  }));
  const groups = groupsOf({ rows, periods: months }, ['failed']);
  expect(groups.map(({ places }) => places.length)).toEqual([4, 2]);
});

test('a message names fields, and leaves commands and file names as they are', () => {
  const message = '--bbox 1: a--bbox.nc. Run "nearblue record --bbox 1", or check --store.';
  expect(withLabels(message, { bbox: 'Box' })).toBe(
    `“Box” 1: a--bbox.nc. Run "nearblue record --bbox 1", or check the command line's --store.`,
  );
});
