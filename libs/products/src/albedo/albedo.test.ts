import { readFileSync } from 'node:fs';
import { meanNoonZenith, pureSeawater, RADIANS } from '@nearblue/science/optics';
import { dayOf } from '@nearblue/core/periods';
import { FLAGS } from '@nearblue/product';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { describeWith, reference, SEEDED } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { case1Optics } from './case1';
import { readGTable } from './g-table';
import { chlorophyll } from '../chlorophyll';
import { albedo, BROADBAND, broadbandOf, NADIR_ONLY, reflectanceLee2011 } from './index';
import { backscatteringLee2011, iopsLee2011 } from './inversion';
import { fresnel, surfaceAt } from './surface';

const BANDS_NM = findSensor('seawifs').bandsNm;
const CLEAR = [0.0081, 0.0066, 0.0052, 0.0034, 0.0017, 0.0002];
const WATER = BANDS_NM.map(pureSeawater);

const finderOf =
  (columns) =>
  (...names) =>
    columns[names.find((name) => name in columns)];

function retrieve(rows, { columns = {}, days, method, ...settings } = {}) {
  const Rrs = BANDS_NM.map((_, b) => Float32Array.from(rows, (row) => row[b]));
  const block = {
    sensor: 'seawifs',
    spectra: { bandsNm: BANDS_NM, Rrs, days, column: finderOf(columns) },
  };
  const { values, flags } = albedo.compute({
    ...block,
    upstream: { chlor_a: chlorophyll.compute(block) },
    options: { method, settings },
  });
  return { ...values, flags: Array.from(flags) };
}

const csv = (name) =>
  parse(readFileSync(reference(`reference/albedo/${name}.csv`)), { columns: true, cast: true });
const bandsIn = (row, quantity) => BANDS_NM.map((nm) => row[`${quantity}_${nm}`]);
const errorsOf = (found, expected) => found.map((value, i) => Math.abs(value / expected[i] - 1));
const columnsOf = (rows) =>
  Object.fromEntries(
    Object.keys(rows[0]).map((name) => [
      name.toLowerCase().replace('sza_deg', 'sza'),
      rows.map((row) => row[name]),
    ]),
  );

/** A water of some chlorophyll, with more or less CDOM and sediment. */
const waters = fc
  .tuple(
    ...[
      [-1.7, 1],
      [-3, 0.3],
      [-4, -1],
    ].map(([min, max]) => fc.double({ min, max, noNaN: true }).map((x) => 10 ** x)),
  )
  .map(([chl, ag440, sediment]) =>
    BANDS_NM.map((nm) => {
      const { a, bb, bbw } = case1Optics(nm)(chl);
      return { a: a + ag440 * Math.exp(-0.016 * (nm - 440)), bbw, bbp: bb - bbw + sediment };
    }),
  );
const seenWith = (g, water) => water.map(({ a, bbw, bbp }) => reflectanceLee2011(g, a, bbw, bbp));

/** For SeaWiFS's six bands, in float64. */
const inverterFor = (water) => (Rrs, g) => {
  const visible = { blue: Rrs[1], cyan: Rrs[2], green: Rrs[4], red: Rrs[5] };
  const particles = backscatteringLee2011(visible, { green: water[4], red: water[5] }, g);
  const bands = water.map((at, band) => iopsLee2011(Rrs[band], at, particles, g));
  return { a: bands.map(({ a }) => a), bbp: bands.map(({ bbp }) => bbp) };
};

test('the inverted properties give back the reflectance, under any sun', () => {
  const invert = inverterFor(WATER);
  fc.assert(
    fc.property(waters, fc.double({ min: 0, max: 88, noNaN: true }), (water, sun) => {
      const g = NADIR_ONLY.seenFrom(sun, 0, 0);
      const Rrs = seenWith(g, water);
      const { a, bbp } = invert(Rrs, g);
      const back = WATER.map(({ bbw }, band) => reflectanceLee2011(g, a[band], bbw, bbp[band]));
      expect(Math.max(...errorsOf(back, Rrs))).toBeLessThan(1e-10);
    }),
    SEEDED,
  );
});

describeWith('data')("the authors' 480 rows", () => {
  let rows;
  beforeAll(() => (rows = csv('osaw_reference_values')));

  test('are met to 1e-6 with their water', () => {
    const water = csv('osaw_reference_water').map((at) => ({ ...at, wavelengthNm: at.nm }));
    const invert = inverterFor(water);
    const errors = rows.flatMap((row) => {
      const g = NADIR_ONLY.seenFrom(row.sza_of_inversion_G_deg, 0, 0);
      const { a, bbp } = invert(bandsIn(row, 'Rrs'), g);
      return water.flatMap(({ nm, bbw }, band) =>
        errorsOf(
          [
            a[band],
            bbw + bbp[band],
            reflectanceLee2011(NADIR_ONLY.hemisphere(row.sza_deg), a[band], bbw, bbp[band]),
          ],
          ['a', 'bb', 'alphaw'].map((quantity) => row[`${quantity}_${nm}`]),
        ),
      );
    });
    expect(errors).toHaveLength(480 * 6 * 3);
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  });

  test('are met with our water to 1.5% in broadband, and in all but 60 of 2,880 bands', () => {
    const [broad, spectral] = [[], []];
    for (const row of rows) {
      const found = retrieve([bandsIn(row, 'Rrs')], {
        columns: { sza: [row.sza_of_inversion_G_deg] },
        sza: row.sza_deg,
      });
      const theirs = bandsIn(row, 'alphaw');
      spectral.push(
        ...errorsOf(
          bandsIn(found, 'albedo').map(([value]) => value),
          theirs,
        ),
      );
      broad.push(...errorsOf(found.albedo_vis, [broadbandOf(BROADBAND.seawifs, theirs)]));
    }
    expect(Math.max(...broad)).toBeLessThan(0.015);
    expect(spectral.filter((error) => !(error < 0.015))).toHaveLength(60);
    // Their pure water backscatters up to 8% less than ours.
    expect(Math.max(...spectral)).toBeLessThan(0.045);
  });
});

describeWith('data')('a G table', () => {
  let rows, gTable;
  beforeAll(() => {
    rows = csv('G_LUT_yu2022');
    gTable = readGTable(finderOf(columnsOf(rows)));
  });

  test("of the authors' has the integrals and the nadir view that ship", () => {
    for (const sun of [0, 22.5, 45, 72, 88]) {
      const both = (table) => [...table.hemisphere(sun), ...table.seenFrom(sun, 0, NaN)];
      expect(Math.max(...errorsOf(both(gTable), both(NADIR_ONLY)))).toBeLessThan(1e-6);
    }
  });

  test('gives one water the same albedo from any view, where pi Rrs does not', () => {
    const water = BANDS_NM.map((nm) => case1Optics(nm)(0.3)).map((at) => ({
      ...at,
      bbp: at.bb - at.bbw,
    }));
    const columns = { sza: [30, 30, 30, 30], vza: [0, 40, 60, 60], raa: [NaN, 135, 15, -345] };
    const spectra = columns.vza.map((view, i) =>
      seenWith(gTable.seenFrom(30, view, columns.raa[i]), water),
    );
    const known = seenWith(gTable.hemisphere(30), water)[1];
    const spread = (method) =>
      Math.max(
        ...errorsOf(
          retrieve(spectra, { columns, gTable, method }).albedo_443,
          Array(4).fill(known),
        ),
      );
    // Yu et al. 2022 find under 3% in the blue and green.
    expect(spread('iops')).toBeLessThan(0.03);
    expect(spread('pi-rrs')).toBeGreaterThan(0.05);
    expect(retrieve(spectra, { columns }).flags).toEqual([0, 128, 128, 128]);
  });

  test("of Lee et al. 2011 gives an albedo within 5% of the authors', as far as it reaches", () => {
    const lee = readGTable(finderOf(columnsOf(csv('G_LUT_lee2011'))));
    const columns = { sza: [30, 85] };
    const [theirs, ours] = [lee, gTable].map((table) =>
      retrieve([CLEAR, CLEAR], { columns, gTable: table }),
    );
    expect(errorsOf(theirs.albedo_vis, ours.albedo_vis)[0]).toBeLessThan(0.05);
    expect([theirs.flags, ours.flags]).toEqual([
      [0, 128],
      [0, 0],
    ]);
  });

  test.each([
    [/no row for sza 0, vza 10, phi 0/, (all) => all.toSpliced(1, 1)],
    [/two different rows for sza 0, vza 10/, (all) => [...all, { ...all[1], G0w: 0.01 }]],
    [/vza must run from 0 to 70/, (all) => all.filter(({ vza_deg }) => vza_deg < 50)],
    [/G1p is not a number from -1 to 1/, (all) => all.with(5, { ...all[5], G1p: Infinity })],
    [/no column G0p/, (all) => all.map((row) => ({ ...row, G0p: NaN }))],
  ])('is refused with %s', (message, spoil) => {
    expect(() => readGTable(finderOf(columnsOf(spoil(rows))))).toThrow(message);
  });
});

describe('the sun', () => {
  const december = [{ first: dayOf(2012, 12, 1), last: dayOf(2012, 12, 31) }];

  test("of a map is the period's mean at noon, and polar night is flagged", () => {
    const lat = [-23, 0, 60, 80];
    const map = { columns: { lat }, days: december };
    const found = retrieve(
      lat.map(() => CLEAR),
      map,
    );
    const days = Array.from({ length: 31 }, (_, i) => december[0].first + i);
    expect(found.sza_albedo[2]).toBeCloseTo(meanNoonZenith(days)(60), 4);
    expect([found.flags, found.albedo_vis[3]]).toEqual([[0, 0, 0, 128], NaN]);
    const given = retrieve(
      lat.map(() => CLEAR),
      { ...map, sza: found.sza_albedo[1] },
    );
    expect(Array.from(given.albedo_vis)).toEqual(Array(4).fill(found.albedo_vis[1]));
  });

  test("of a table is the row's, or at zenith", () => {
    const sza = [NaN, 0, 60, 89, Infinity];
    const found = retrieve(
      sza.map(() => CLEAR),
      { columns: { sza } },
    );
    expect([found.flags, Array.from(found.sza_albedo)]).toEqual([
      [0, 0, 0, 128, 128],
      [0, 0, 60, NaN, NaN],
    ]);
  });
});

describe('the other schemes', () => {
  test('pi-rrs is pi times Rrs, and feng2016 is its parabola at 30 degrees alone', () => {
    expect(retrieve([CLEAR], { method: 'pi-rrs' }).albedo_443[0]).toBeCloseTo(Math.PI * 0.0066, 8);
    const feng = retrieve([CLEAR, CLEAR, CLEAR], {
      method: 'feng2016',
      columns: { sza: [NaN, 30, 60] },
    });
    expect(Object.keys(feng)).toEqual(['albedo_412', 'sza_albedo', 'flags']);
    // -6.5 x^2 + 0.87 x, with x = 0.025447.
    expect([feng.albedo_412[0], feng.flags]).toEqual([expect.closeTo(0.01793, 5), [0, 0, 128]]);
  });

  test.each(['chl', 'jin2011'])(
    '%s is within 25% of the inversion in the water that it assumes',
    (method) => {
      for (const chl of [0.05, 0.2, 1])
        for (const sza of [0, 30, 60]) {
          const water = BANDS_NM.map((nm) => case1Optics(nm)(chl));
          const Rrs = seenWith(
            NADIR_ONLY.seenFrom(0, 0, 0),
            water.map((at) => ({ ...at, bbp: at.bb - at.bbw })),
          );
          const [own, inverted] = [method, 'iops'].map(
            (one) => retrieve([Rrs], { method: one, sza }).albedo_vis,
          );
          expect(errorsOf(own, inverted)[0]).toBeLessThan(0.25);
        }
    },
  );
});

describe('the surface', () => {
  test("reflects by Fresnel's law, and about 6.6% of diffuse light (Burt 1954)", () => {
    expect([fresnel(1), fresnel(0)]).toEqual([expect.closeTo((0.34 / 2.34) ** 2, 12), 1]);
    const rings = Array.from({ length: 90 }, (_, i) => (i + 0.5) * RADIANS);
    const diffuse = rings.reduce((sum, x) => sum + fresnel(Math.cos(x)) * Math.sin(2 * x), 0);
    expect(diffuse * RADIANS).toBeCloseTo(0.066, 2);
  });

  test('leaves the water a share that falls as the sun sinks and whitecaps grow', () => {
    const columns = { sza: [0, 40, 75, 0], wind: [NaN, NaN, NaN, 20] };
    const found = retrieve(Array(4).fill(CLEAR), { columns });
    const [high, middle, low, stormy] = found.water_leaving_share;
    expect([high > middle, middle > low, high > stormy]).toEqual([true, true, true]);
    expect(found.total_albedo_vis[0] * (1 - high)).toBeCloseTo(surfaceAt(0, 5).reflected, 7);
  });
});

test.each(SENSORS)(
  'the broadband weights of $id leave a grey water as it is',
  ({ id, bandsNm }) => {
    expect(BROADBAND[id].weights).toHaveLength(bandsNm.length);
    const grey = broadbandOf(BROADBAND[id], Array(bandsNm.length).fill(0.02));
    // The published weights add up to 1.08 and 1.09, since water is darker at the red band than beside it.
    expect(Math.abs(grey / 0.02 - 1)).toBeLessThan(0.1);
  },
);

test.each(albedo.methods)('%s flags bad bands and very turbid water', (method) => {
  const turbid = [0.02, 0.03, 0.045, 0.05, 0.07, 0.075];
  const { flags, albedo_412 } = retrieve(
    [CLEAR.with(1, NaN), CLEAR.with(1, 0), CLEAR.with(0, -1e-4), CLEAR.with(5, 0), turbid],
    { method },
  );
  const { missing_band, non_physical, outside_training_range: doubtful } = FLAGS;
  expect(flags).toEqual([missing_band, non_physical, non_physical, doubtful, doubtful]);
  expect(Array.from(albedo_412, Number.isFinite)).toEqual([false, false, false, true, true]);
});
