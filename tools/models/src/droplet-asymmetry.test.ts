import { waterCloud } from '@nearblue/science/radiation';
import { dropletAsymmetry, mieSphere, waterRefractiveIndex } from './droplet-asymmetry';

// Wiscombe 1979, NCAR/TN-140+STR, test cases 7 and 8.
test.each([
  [10, 2.232265, 0.896473],
  [1000, 1.997908, 0.844944],
])("a sphere of size %i and index 0.75 scatters as in Wiscombe's tests", (x, efficiency, g) => {
  expect(mieSphere(x, 0.75).efficiency).toBeCloseTo(efficiency, 5);
  expect(mieSphere(x, 0.75).asymmetry).toBeCloseTo(g, 5);
});

test('water has its index of 1.333 at the sodium line', () => {
  expect(waterRefractiveIndex(589.3)).toBeCloseTo(1.333, 3);
});

test.each([320, 550])("the cloud's asymmetry at %i nm is what the tool derives", (nm) => {
  expect(waterCloud(nm, 1).moment(1)).toBe(dropletAsymmetry(nm));
});
