import { parsePeriods } from '@nearblue/core/periods';
import { describePlan } from './rerun-plans';

test('jobs that differ only in a method count their batches and downloads once', () => {
  const step = (period, methods) => ({
    job: {
      settings: { sensor: 'modis-aqua', source: 'earthdata', methods },
      period: parsePeriods(period)[0],
      subject: { products: [] },
    },
    products: [],
    batches: 3,
    downloads: [{ file: `${period}.nc`, size: 10 }],
  });
  const steps = [step('2019-03', []), step('2019-03', ['lee2005']), step('2019-04', [])];
  expect(describePlan(undefined, { steps, left: [] }, [])).toMatchObject({
    batches: 6,
    downloads: { granules: 2, bytes: 20 },
  });
});
