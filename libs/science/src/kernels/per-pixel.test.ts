import { perPixel } from './per-pixel';

test('any JavaScript runs over columns, numbers and their containers, in place', () => {
  const put = perPixel((x, { scale, codes }) => ({
    scaled: x * scale,
    listed: codes.includes(x) ? 1 : 0,
    unwanted: 0,
  }));
  const [values, listed] = [Float32Array.of(1, 2, 3), new Uint8Array(3)];
  put({ scaled: values, listed, unwanted: undefined }, values, {
    scale: 10,
    codes: [1, Uint8Array.of(0, 0, 3)],
  });
  expect([[...values], [...listed]]).toEqual([
    [10, 20, 30],
    [1, 0, 1],
  ]);
});

test('one result goes to one column, and columns of different lengths are refused', () => {
  const [putRoot, roots] = [perPixel(Math.cbrt), new Float64Array(2)];
  putRoot(roots, Float32Array.of(8, -27));
  expect([...roots]).toEqual([2, -3]);
  expect(() => putRoot(roots, new Float32Array(3))).toThrow('differ in length');
});
