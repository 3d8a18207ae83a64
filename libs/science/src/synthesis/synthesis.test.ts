import { meanAndSd } from '../statistics';
import { asMeasured, seededRandom, shapeSampler, SHIPPED_SHAPES, synthesise } from './index';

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

test.each(['ioccg', 'natural'])(
  'by the %s recipe, a seed gives the same waters at any bands, all with a physical reflectance',
  (recipe) => {
    const wide = synthesise({ count: 2000, seed: 5, recipe, wavelengthsNm: [350, 443, 800] });
    expect(synthesise({ count: 2000, seed: 5, recipe, wavelengthsNm: [443] })[0]).toEqual(wide[1]);
    expect(wide.every((band) => band.every((Rrs) => Rrs > 0 && Rrs < 1 / Math.PI))).toBe(true);
  },
);

test("only the natural recipe has black water, and chlorophyll's fluorescence at 685 nm", () => {
  const shares = ['ioccg', 'natural'].map((recipe) => {
    const [green, before, peak] = synthesise({
      count: 5000,
      seed: 1,
      recipe,
      wavelengthsNm: [555, 660, 685],
      aph440Range: [0.001, 0.1],
    });
    // Pure water absorbs more at 685 than at 660 nm, so elastic scattering alone falls between them.
    return [
      green.filter((Rrs) => Rrs < 5e-4).length,
      peak.filter((Rrs, i) => Rrs > before[i]).length,
    ];
  });
  expect(shares[0]).toEqual([0, 0]);
  expect(shares[1]).not.toContain(0);
});

test('noise has no bias, is 1% of a bright band, and in dark water is shared between bands', () => {
  const flat = (Rrs) =>
    asMeasured(Array(3).fill(new Float32Array(20_000).fill(Rrs)), [380, 412, 443], seededRandom(1));
  const { mean, sd } = meanAndSd(flat(0.1)[1]);
  expect([mean / 0.1, sd / 0.001].map((ratio) => Math.round(20 * ratio))).toEqual([20, 20]);
  const [uv, blue] = flat(0);
  expect(meanAndSd(uv.map((Rrs, i) => Rrs - blue[i])).sd).toBeLessThan(meanAndSd(blue).sd);
});
