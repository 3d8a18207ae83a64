import { meanAndSd } from '@nearblue/statistics';
import { seededRandom, shapeSampler, SHIPPED_SHAPES, synthesise } from './index';

test('Rrs(555) has the statistics that Wang et al. 2026 print for the same recipe', () => {
  const [green] = synthesise({
    count: 30_000,
    seed: 1,
    wavelengthsNm: [555],
    aph440Range: [0.001, 1],
  });
  const { mean, sd } = meanAndSd(green);
  expect(Math.abs(mean / 0.0062 - 1)).toBeLessThan(0.06);
  expect(Math.abs(sd / mean / 1.18 - 1)).toBeLessThan(0.06);
});

test('aph(360)/aph(440) is near the 0.66 of Wang et al. 2021, and aph(440) is what was asked', () => {
  const [draw, random] = [shapeSampler(SHIPPED_SHAPES, [360, 440]), seededRandom(1)];
  const shapes = SHIPPED_SHAPES.groups.flatMap(({ upperAph440 }) =>
    Array.from({ length: 500 }, () => draw(upperAph440, random)),
  );
  expect(meanAndSd(shapes.map(([uv]) => uv)).mean).toBeCloseTo(0.66, 1);
  expect(shapes.every(([, blue]) => blue === 1)).toBe(true);
});

test('a seed gives the same waters at any bands, all with a physical reflectance', () => {
  const wide = synthesise({ count: 2000, seed: 5, wavelengthsNm: [350, 443, 800] });
  expect(synthesise({ count: 2000, seed: 5, wavelengthsNm: [443] })[0]).toEqual(wide[1]);
  expect(wide.every((band) => band.every((Rrs) => Rrs > 0 && Rrs < 1 / Math.PI))).toBe(true);
});
