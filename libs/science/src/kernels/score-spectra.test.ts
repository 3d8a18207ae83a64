import { Workspace } from './index';

test.each([
  [0, 1],
  [2, 4],
  [3, 4],
])('of types %i and %i, which are as near, a spectrum gets the first', (first, second) => {
  const means = Array(5).fill([-1, 0]).with(first, [1, 0]).with(second, [0, 1]);
  const space = new Workspace();
  const table = space.put(Float64Array.from(means.flat().flatMap((mean) => [mean, 0, 1])));
  const [spectra, results] = [space.put(Float64Array.of(1, 1, 1, 1)), space.take(3 * 16)];
  space.kernels.scoreSpectra(spectra, 2, 16, 2, table, means.length, results);
  expect([...new Float64Array(space.buffer, results, 2)]).toEqual([first + 1, first + 1]);
});
