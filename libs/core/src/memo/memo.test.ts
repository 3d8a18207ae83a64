import { memo } from './index';

test('a memo shares work, drops what was used longest ago, and keeps no failure', async () => {
  const [kept, done] = [memo({ most: 2, weigh: () => 1, forMs: 60_000 }), []];
  const ask = (key) => kept(key, async () => done.push(key));
  await Promise.all([ask('a'), ask('a')]);
  for (const key of 'bacab') await ask(key);
  expect(done.join('')).toBe('abcb');
  await expect(kept('d', () => Promise.reject(new Error('outage')))).rejects.toThrow('outage');
  await ask('d');
  expect(done.at(-1)).toBe('d');
});
