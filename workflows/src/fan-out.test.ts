import { setImmediate as turn } from 'node:timers/promises';
import { fanOut, upTo } from './fan-out';

test('results keep their order, with no more in flight than the limit', async () => {
  let [running, most] = [0, 0];
  const results = await fanOut(upTo(20), 3, async (item) => {
    most = Math.max(most, ++running);
    for (let i = 0; i <= item % 4; i++) await turn();
    running--;
    return 2 * item;
  });
  expect([results, most]).toEqual([upTo(20).map((item) => 2 * item), 3]);
});

test('after a failure nothing new starts, and what had started is awaited', async () => {
  const finished = [];
  const work = async (item) => {
    if (item === 1) throw new Error('one');
    await turn();
    finished.push(item);
  };
  await expect(fanOut(upTo(10), 2, work)).rejects.toThrow('one');
  expect(finished).toEqual([0]);
});
