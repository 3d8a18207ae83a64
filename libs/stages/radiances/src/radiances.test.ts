import { mapGrid, tilingFor } from '@nearblue/core/grid';
import { parseOrbitName } from '@nearblue/satellite/orbits';
import { dayOf, eightDaysOf, formatRange } from '@nearblue/core/periods';
import { FLAGS } from '@nearblue/product';
import { findSpectrometer } from '@nearblue/sensors';
import { groupOrbits } from './group';
import { painter } from './maps';
import { merged, zoneOf } from './merge';
import { waterShares } from './water';

const footprintsOf = (boxes) => {
  const corners = (sides) => sides.map((side) => Float32Array.from(boxes, (box) => box[side]));
  return { cornerLat: corners([1, 1, 3, 3]), cornerLon: corners([0, 2, 2, 0]) };
};

describe('grouping files into orbits', () => {
  const file = (product, orbit, start, version = '02_020000') => {
    const path = `S5P_OFFL_${product}_${start}T120000_${start}T134000_${orbit}_${version}_20220101T000000.nc`;
    return { ...parseOrbitName(path), file: { path } };
  };
  const group = (files) => groupOrbits(files, findSpectrometer('tropomi'), [dayOf(2020, 10, 15)]);
  const bands = ['L1B_RA_BD3', 'L1B_RA_BD4'].map((band) => file(band, 15577, 20201015));

  test('takes the latest processing, the nearest sun and its own companions, and leaves other days', () => {
    const newer = file('L1B_RA_BD4', 15577, 20201015, '03_020100');
    const suns = [file('L1B_IR_UVN', 15530, 20201012), file('L1B_IR_UVN', 15590, 20201016)];
    const companions = [file('L2__AER_AI', 15577, 20201015), file('L2__AER_AI', 15578, 20201015)];
    const found = group([
      newer,
      ...bands,
      ...suns,
      ...companions,
      file('L1B_RA_BD3', 15700, 20201024),
    ]);
    expect(found).toMatchObject({
      orbits: [{ radiances: [bands[0], newer], sun: suns[1], companions: [companions[0]] }],
      skipped: [{ file: bands[1].file.path }],
      failed: [],
      notes: [],
    });
  });

  test('says which file an orbit lacks, and warns of a stale sun', () => {
    expect(group([bands[0]])).toMatchObject({
      incomplete: 1,
      failed: [
        { reason: expect.stringContaining('no band4 radiance file and no irradiance file') },
      ],
    });
    expect(group([...bands, file('L1B_IR_UVN', 15000, 20200901)]).notes).toEqual([
      expect.stringContaining('over 7 days'),
    ]);
  });
});

test("8-day spans are OBPG's, and end with the year", () => {
  const days = [dayOf(2020, 10, 15), dayOf(2019, 10, 15), dayOf(2020, 12, 30)];
  expect(days.map(eightDaysOf).map(formatRange)).toEqual([
    '2020-10-15..2020-10-22',
    '2019-10-08..2019-10-15',
    '2020-12-26..2020-12-31',
  ]);
});

test("a footprint's share of water follows the coast", async () => {
  // The Pacific at the date line, the Sahara, and the Namib's coast at 14.5 E.
  const boxes = [
    [179.5, 0, -179.5, 1],
    [10, 24, 11, 25],
    [14.07, -24, 15.07, -23.6],
  ];
  expect([...(await waterShares(footprintsOf(boxes)))]).toEqual([1, 0, Math.fround(0.4)]);
});

test('pixels fill the sea cells that they half cover, by area, across the date line', () => {
  const zone = zoneOf(tilingFor(mapGrid('1deg', [178, 0, 184, 1]), 0), 0);
  const land = new Uint8Array(180 * 360);
  land[89 * 360 + 3] = 1;
  const paint = painter(zone, ['x'], land);
  const boxes = [
    [178.75, 0, 179.75, 1],
    [179.75, 0, -179, 1],
    [-178.6, 0.4, -178.4, 0.6],
    [-178, 0, -177, 1],
    [-177, 0, -176, 1],
  ];
  paint.add(footprintsOf(boxes), {
    values: { x: Float32Array.of(4, 8, 7, NaN, 9) },
    flags: Uint8Array.of(0, FLAGS.outside_training_range, 0, FLAGS.non_physical, 0),
  });
  const own = paint.finish();
  expect([...own.values[0]]).toEqual(
    [NaN, 5, 8, 7, NaN, NaN].map((value) => (value ? expect.closeTo(value, 5) : NaN)),
  );

  const { values, source, flags } = merged(own, [Float32Array.of(1, NaN, 2, NaN, NaN, NaN)]);
  expect([...source]).toEqual([1, 2, 1, 2, 0, 0]);
  expect([...values[0]].slice(0, 3)).toEqual([1, 5, 2]);
  const { outside_training_range: doubt, non_physical: wrong, no_observation: unseen } = FLAGS;
  expect([...flags]).toEqual([0, doubt, doubt, 0, wrong, unseen]);
});
