import { dayOf } from '@nearblue/core/periods';
import { boardsOf } from './boards';

const TODAY = dayOf(2020, 5, 1);
const product = (sensor, period, causes = []) => ({ sensor, period, causes, notes: [] });
const attempt = (period, state, error) => ({
  sensor: 'modis-aqua',
  period,
  state,
  error,
  products: ['cdom'],
});
const boards = (products, attempts = []) => boardsOf({ products, attempts }, TODAY);

test('a cell is running before it is failed, failed before stale, and stale if any product is', () => {
  const periods = ['2012-JFM', '2012-AMJ', '2012-JAS', '2012-OND'];
  const [{ rows }] = boards(
    [
      ...periods.map((period) => product('modis-aqua', period)),
      ...periods.slice(1).map((period) => product('modis-aqua', period, ['model: another'])),
    ],
    [
      attempt('2012-JAS', 'failed', 'no granule'),
      attempt('2012-OND', 'failed', 'no granule'),
      attempt('2012-OND', 'running'),
    ],
  );
  expect(periods.map((period) => rows[0].cells[period])).toMatchObject([
    { state: 'current', cause: '1 product' },
    { state: 'stale', cause: 'model: another' },
    { state: 'failed', cause: 'no granule' },
    { state: 'running', cause: 'making cdom' },
  ]);
});

test('columns are in the order of time, show the gaps, and do not reach into the future', () => {
  const [{ periods, rows }] = boards([
    product('viirs-snpp', '2019-SON'),
    product('modis-aqua', '2019-DJF'),
  ]);
  expect(periods.join(' ')).toBe(
    '2018-JJA 2018-SON 2019-DJF 2019-MAM 2019-JJA 2019-SON 2020-DJF 2020-MAM',
  );
  expect(rows.map(({ sensor }) => sensor)).toEqual(['modis-aqua', 'viirs-snpp']);
});

test('each kind of period has its own board, and the fullest comes first', () => {
  const odd = ['2003-2020-OND', '2007-05-23..2007-05-26', 'a copy'];
  const names = ['2012-OND', '2012-10', '2012-11', '2012-SNAU', ...odd];
  const found = boards(names.map((period) => product('seawifs', period)));
  expect(found.map(({ kind }) => kind)).toEqual(['other', 'months', 'seasons', 'obpg']);
  expect(found[0].periods).toEqual(odd);
});

test('days that lie years apart get no column for each day between', () => {
  const days = ['2003-01-01', '2019-01-01'];
  expect(boards(days.map((day) => product('modis-aqua', day)))[0].periods).toEqual(days);
});
