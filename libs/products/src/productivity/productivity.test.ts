import { FLAGS } from '@nearblue/product';
import { chlorophyllOci } from '../chlorophyll';
import { estimateProductivity } from './estimate';
import { columnChlorophyll, euphoticDepthM, optimalRate } from './models';

const one = (values, flags = 0) => ({
  values: Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, Float32Array.of(value)]),
  ),
  flags: Uint16Array.of(flags),
});

function estimate(light, sea = one({ sst: 20 })) {
  const Rrs = [0.011, 0.009, 0.006, 0.0016, 0.00015].map((value) => Float32Array.of(value));
  const spectra = { bandsNm: [410, 443, 486, 551, 671], Rrs };
  const { values, flags } = estimateProductivity(
    spectra,
    chlorophyllOci('viirs-snpp', spectra),
    one(light),
    sea,
  );
  return {
    flags: flags[0],
    ...Object.fromEntries(Object.entries(values).map(([name, [value]]) => [name, value])),
  };
}

test("the optimal rate peaks at 6.6 near 20 C, as in Behrenfeld and Falkowski's figure 7, and meets its two plateaus", () => {
  expect(optimalRate(20)).toBeCloseTo(6.6, 1);
  expect(optimalRate(20)).toBeGreaterThan(Math.max(optimalRate(17), optimalRate(23)));
  expect([-1.01, -1, 28.5, 28.6].map(optimalRate)).toEqual([
    1.13,
    expect.closeTo(1.13, 1),
    expect.closeTo(4, 0),
    4,
  ]);
});

test("the two branches of Morel and Berthon's euphotic depth meet at 102 m and 10 mg m-2", () => {
  expect([9.9, 10.1].map(euphoticDepthM)).toEqual([
    expect.closeTo(102, 0),
    expect.closeTo(101.3, 0),
  ]);
  expect(columnChlorophyll(1)).toBe(40.2);
});

test("UV that raises Honda's model by the paper's 6.54% at fixed efficiency raises it by its 2.05% otherwise", () => {
  const found = estimate({ par_dose: 40, uv_photon_dose: 40 * 0.0654, day_length: 12 });
  expect(
    [found.npp_honda_uv_linear, found.npp_honda_uv].map((npp) => 100 * (npp / found.npp_honda - 1)),
  ).toEqual([expect.closeTo(6.54, 2), expect.closeTo(2.05, 2)]);
});

test('nothing grows in polar night, and a cell with no temperature is empty', () => {
  const night = { par_dose: 0, uv_photon_dose: 0, day_length: 0 };
  expect(new Set(Object.values(estimate(night)))).toEqual(new Set([0]));
  expect(estimate(night, one({ sst: NaN }, FLAGS.missing_input))).toMatchObject({
    flags: FLAGS.missing_input,
    npp_vgpm: NaN,
  });
});
