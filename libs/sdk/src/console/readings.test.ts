import { jest } from '@jest/globals';
import { keepReadings } from './readings';

test('a slow store gives its last reading and says so, while just one more is made', async () => {
  jest.useFakeTimers({ now: 0 });
  let count = 0;
  const products = () => new Promise((resolve) => setTimeout(resolve, 3000, ++count));
  const { productsSoon, forgetProducts } = keepReadings({ products });
  const first = productsSoon();
  await jest.advanceTimersByTimeAsync(3000);
  expect([await first, await productsSoon()]).toEqual([{ value: 1 }, { value: 1 }]);
  for (let i = 0; i < 2; i++) {
    forgetProducts();
    expect(await productsSoon()).toEqual({ value: 1, readAt: '1970-01-01T00:00:00.000Z' });
  }
  await jest.advanceTimersByTimeAsync(3000);
  // It began before the last change.
  expect([count, await productsSoon()]).toEqual([2, { value: 2, readAt: expect.any(String) }]);
  jest.useRealTimers();
});
