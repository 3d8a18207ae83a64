import { stagesOf, SUMMING, timeLeft } from './pace';

const stage = (name, seconds, done, total) => ({
  stage: name,
  startedMs: 1000 * seconds,
  from: 0,
  done,
  total,
});
const period = (from, to, status = 'built') => ({
  startedMs: 1000 * from,
  endedMs: to && 1000 * to,
  result: to && { products: [{ status }] },
});

test('a stage goes on at its own rate, and counts the finished part of its open batches', () => {
  const batch = { type: 'sumBatch', stages: [stage('binning granules', 10, 5, 10)] };
  const stages = [stage('finding granules', 0, 0, 0), stage(SUMMING, 10, 2, 10)];
  // A quarter took 100 s, so the other three take 300.
  expect(stagesOf({ stages, children: [batch] }, 110_000)).toMatchObject([
    { seconds: 10, open: false },
    { seconds: 100, open: true, done: 2.5, leftSeconds: 300 },
  ]);
});

test('there is no estimate before anything is done', () => {
  const stages = stagesOf({ stages: [stage(SUMMING, 0, 0, 9)], children: [] }, 60_000);
  expect(timeLeft([period(0)], 3, [{ stages }], 60_000)).toBeUndefined();
});

test('periods to come take as long as those that were made, and not as those that were reused', () => {
  const periods = [period(0, 1, 'reused'), period(1, 101), period(101)];
  expect(timeLeft(periods, 2, [], 131_000)).toEqual({ seconds: 70 + 200, of: 'run' });
});

test('two at once take half the time', () => {
  const periods = [period(0, 100), period(100), period(100)];
  expect(timeLeft(periods, 4, [], 100_000)).toEqual({ seconds: 300, of: 'run' });
});
