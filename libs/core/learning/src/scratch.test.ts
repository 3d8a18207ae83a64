import { Scratch } from './index';

test('arrays are apart until they are recycled, and then are zeros in the same memory', () => {
  const scratch = new Scratch();
  const [first, second] = [scratch.floats(3).fill(1), scratch.doubles(2).fill(2)];
  expect([...first, ...second]).toEqual([1, 1, 1, 2, 2]);
  scratch.recycle();
  const [shorter, longer] = [scratch.floats(2), scratch.doubles(3)];
  expect([[...shorter], [...longer]]).toEqual([
    [0, 0],
    [0, 0, 0],
  ]);
  expect(shorter.buffer).toBe(first.buffer);
});
