import { Scratch } from './index';

test('arrays are apart until they are recycled, and then are in the same memory', () => {
  const scratch = new Scratch();
  const { first, second } = scratch.columns(3, 'first', 'second');
  expect([...first.fill(1), ...second.fill(2), ...first]).toEqual([1, 1, 1, 2, 2, 2, 1, 1, 1]);
  scratch.recycle();
  const [shorter, longer] = [scratch.floats(2), scratch.floats(4)];
  expect([shorter.length, longer.length]).toEqual([2, 4]);
  expect(shorter.buffer).toBe(first.buffer);
});
