// Records of simulated archives whose truth is known. NEARBLUE_SHOW_FIGURES prints what the manual quotes.
import './without-pictures';
import { retrieveProducts } from '@nearblue/products';
import { meanAndSd } from '@nearblue/science/statistics';
import { leastSquaresTrend, seasonalTrend } from '@nearblue/science/trends';
import { findSensor } from '@nearblue/sensors';
import { createStore } from '@nearblue/store';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { openArrays } from '@nearblue/zarr';

const { trueMonths, trueReflectance, writeDecades } = await import('@nearblue/simulator');
const { buildRecord, flagsOf, mapsOf, trendOf } = await import('./records');

const scratch = scratchFolders();
const REFERENCE = 'modis-aqua';
const [UNCALIBRATED, FLAGS] = [
  2048,
  { short: 2, uneven: 4, uncalibrated: 16, drift: 32, overlap: 64 },
];
const mean = (values) => meanAndSd(values.filter(Number.isFinite)).mean;
const share = (values, is) => values.filter(is).length / values.length;
const show = (figures) => process.env.NEARBLUE_SHOW_FIGURES && console.log(JSON.stringify(figures));

/** By month and cell, ln Kd_380 of the reference's bands with no error and no noise. */
async function truthOf(archive) {
  const [see, { bandsNm }, months] = [trueReflectance(REFERENCE), findSensor(REFERENCE), []];
  for (const { logAph440 } of trueMonths(archive)) {
    const { attenuation } = await retrieveProducts(
      REFERENCE,
      { bandsNm, Rrs: see(logAph440), normalised: true },
      { attenuation: { method: 'lee2013' } },
    );
    months.push(Array.from(attenuation.values.Kd_380, Math.log));
  }
  return months;
}

async function recordOf(archive) {
  const [store, source] = [await createStore(scratch()), scratch()];
  await writeDecades(source, archive);
  const [truth, still] = [await truthOf(archive), await truthOf({ ...archive, trend: 0 })];
  // The weather is the same in both, so their difference is the planted trend.
  const planted = truth[0].map(
    (_, cell) =>
      100 *
      Math.expm1(
        10 *
          leastSquaresTrend(
            truth.map((month, at) => month[cell] - still[at][cell]),
            12,
          ).slope,
      ),
  );
  return {
    store,
    source,
    truth,
    planted,
    made: await buildRecord(store, 'all', flagsOf(archive, source)),
  };
}

/** In percent: the change in the mean error, between the two years on either side of a month. */
function stepAt(maps, truth, at, isIn = () => true) {
  const error = (from) =>
    mean(
      maps
        .slice(from, from + 24)
        .flatMap((map, i) =>
          map.map((kd, cell) => (isIn(cell) ? Math.log(kd) - truth[from + i][cell] : NaN)),
        ),
    );
  return 100 * (error(at) - error(at - 24));
}

async function trendMaps(store, record) {
  const report = await trendOf(store, record);
  const { arrays } = await openArrays(store, report.path.slice(store.localFolder.length + 1));
  const read = (ending) => arrays.find(({ name }) => name === `Kd_380_${ending}`).chunk([0, 0]);
  const [trend, unc, p, flags] = await Promise.all(
    ['trend', 'trend_unc', 'p', 'trend_flags'].map(read),
  );
  return {
    report,
    cells: Array.from(trend, (_, cell) => ({
      cell,
      trend: trend[cell],
      unc: unc[cell],
      p: p[cell],
      flags: flags[cell],
    })),
  };
}

describe('18 years of three sensors with errors of 1 to 5%', () => {
  const ARCHIVE = {
    ...{
      resolution: '1deg',
      bbox: [-60, 10, -24, 40],
      months: '2000-01..2017-12',
      trend: 0.04,
      seed: 7,
    },
    sensors: [
      { sensor: 'seawifs', months: '2000-01..2010-12', error: 1 },
      { sensor: REFERENCE, months: '2002-07..2017-12', error: 0, cloud: 0 },
      { sensor: 'viirs-snpp', months: '2012-01..2017-12', error: 1 },
    ].map((one) => ({ cloud: 0.03, ...one })),
  };
  const CHANGES = [30, 132, 144];
  const isWest = ({ cell }) => cell % 36 < 18;
  let world;
  beforeAll(async () => (world = await recordOf(ARCHIVE)));

  function figuresOf(maps, cells) {
    const [west, east] = [cells.filter(isWest), cells.filter((one) => !isWest(one))];
    return {
      steps: CHANGES.map((at) => stepAt(maps, world.truth, at)),
      falseTrend: mean(west.map(({ trend }) => trend)),
      significant: share(west, ({ p }) => p < 0.05),
      planted: [
        mean(east.map(({ cell }) => world.planted[cell])),
        mean(east.map(({ trend }) => trend)),
      ],
      covered: share(east, ({ cell, trend, unc }) => Math.abs(trend - world.planted[cell]) <= unc),
    };
  }

  test('have no step, no false trend, and the planted one; and without the correction, all three are wrong', async () => {
    const { store, source, made } = world;
    const { report, cells } = await trendMaps(store, 'all');
    const corrected = figuresOf(await mapsOf(store, 'all'), cells);
    expect([made.warnings, report.warnings]).toEqual([[], []]);
    for (const step of [...corrected.steps, ...report.variables[0].steps.map((one) => one.step)])
      expect(Math.abs(step)).toBeLessThan(0.5);
    expect(report.variables[0].steps.map(({ period }) => period)).toEqual([
      '2002-07',
      '2011-01',
      '2012-01',
    ]);
    expect(corrected.significant).toBeGreaterThan(0.03);
    expect(corrected.significant).toBeLessThan(0.08);
    expect(corrected.covered).toBeGreaterThanOrEqual(0.9);
    // Less light at 412 nm reads as more attenuation.
    expect(report.variables[0].drift412).toBeLessThan(0);

    const alone = [];
    for (const { sensor } of ARCHIVE.sensors) {
      await buildRecord(store, sensor, { ...flagsOf(ARCHIVE, source), sensors: sensor });
      alone.push(await mapsOf(store, sensor));
    }
    const averaged = alone[0].map((map, at) =>
      map.map((_, cell) => mean(alone.map((own) => own[at][cell]))),
    );
    const uncorrected = figuresOf(
      averaged,
      cells.map(({ cell }) => {
        const { slope, halfWidth, p } = seasonalTrend(
          averaged.map((map) => Math.log(map[cell])),
          12,
        );
        return { cell, trend: 100 * Math.expm1(10 * slope), unc: 1000 * halfWidth, p };
      }),
    );
    show({ corrected, uncorrected });
    expect(Math.max(...uncorrected.steps.map(Math.abs))).toBeGreaterThan(2);
    expect(uncorrected.significant).toBeGreaterThan(0.08);
    expect(uncorrected.covered).toBeLessThan(0.9);
  });

  describeWith('python')('in xarray', () => {
    test("the trends are pymannkendall's, and the climatology, anomalies and discoveries those of xarray and SciPy", async () => {
      const { path: trend, variables } = await trendOf(world.store, 'all');
      const found = python('check_record.py', {
        check: 'trends',
        path: world.made.products[1].path,
        trend,
      });
      expect(found.p[0]).toBe(20);
      expect(Math.max(found.slope, found.p[1], found.climatology)).toBeLessThan(1e-5);
      expect(found.anomaly).toBeLessThan(0.02);
      expect(found.discoveries).toBe(variables[0].discoveries);
    });
  });

  test('with no overlap, one sensor is flagged and left out of the trend, and the year between them is empty', async () => {
    const { store, source } = world;
    const { warnings } = await buildRecord(store, 'apart', {
      ...flagsOf(ARCHIVE, source),
      sensors: 'seawifs,viirs-snpp',
    });
    expect(warnings).toEqual([
      expect.stringContaining('2011-01..2011-12'),
      expect.stringMatching(/^viirs-snpp shares no period/),
    ]);
    const [kd, flags] = [await mapsOf(store, 'apart'), await mapsOf(store, 'apart', 'flags')];
    const flagged = (at) =>
      share(
        flags[at].filter((_, cell) => kd[at][cell] > 0),
        (bits) => bits & UNCALIBRATED,
      );
    expect([
      kd.length,
      flagged(131),
      kd.slice(132, 144).flat().some(Number.isFinite),
      flagged(144),
    ]).toEqual([216, 0, false, 1]);
    const west = (await trendMaps(store, 'apart')).cells.filter(isWest);
    expect(west.every((one) => one.flags & FLAGS.uncalibrated)).toBe(true);
    expect(share(west, ({ trend, unc }) => Math.abs(trend) <= unc)).toBeGreaterThan(0.9);
  });

  test('by season, a sensor that does not meet the reference is tied through one that does', async () => {
    const { store, source, truth } = world;
    const flags = {
      ...flagsOf(ARCHIVE, source),
      reference: 'viirs-snpp',
      period: '2000-JFM..2017-OND',
    };
    const { offsets, warnings } = await buildRecord(store, 'seasons', flags);
    expect([warnings, offsets.map(({ sensor, reference }) => [sensor, reference])]).toEqual([
      [],
      [
        [REFERENCE, 'viirs-snpp'],
        ['seawifs', REFERENCE],
      ],
    ]);
    const months = (await mapsOf(store, 'seasons')).flatMap((map) => [map, map, map]);
    for (const at of CHANGES) expect(Math.abs(stepAt(months, truth, at))).toBeLessThan(0.5);
  });
});

test('a sensor that misses months, a single year of overlap and a drift each end in a right answer or a flag', async () => {
  const { store, truth } = await recordOf({
    ...{
      resolution: '1deg',
      bbox: [-60, 40, -44, 60],
      months: '2005-01..2016-12',
      trend: 0,
      seed: 3,
    },
    sensors: [
      { sensor: 'seawifs', months: '2005-01..2009-12', error: 1, dim: true },
      { sensor: REFERENCE, months: '2009-01..2016-12', error: 0 },
      { sensor: 'viirs-snpp', months: '2012-01..2016-12', error: 1, drift: 0.05 },
    ],
  });
  const [maps, { report, cells }] = [await mapsOf(store, 'all'), await trendMaps(store, 'all')];
  const [north, south] = [cells.slice(0, 160), cells.slice(160)];
  const figures = {
    step: stepAt(maps, truth, 48, (cell) => cell >= 160),
    uneven: [north, south].map((half) => share(half, ({ flags }) => flags & FLAGS.uneven)),
    covered: share(south, ({ trend, unc }) => Math.abs(trend) <= unc),
  };
  show(figures);
  expect(Math.abs(figures.step)).toBeLessThan(0.5);
  expect(figures.uneven[0]).toBeGreaterThan(0.95);
  expect(figures.uneven[1]).toBeLessThan(0.05);
  expect(figures.covered).toBeGreaterThan(0.9);
  expect(cells.every(({ flags }) => flags & FLAGS.drift && flags & FLAGS.overlap)).toBe(true);
  // A rise at 410 nm reads as clearer water.
  expect(report.variables[0].sensors[2].drift).toMatchObject({
    significant: true,
    trend: expect.any(Number),
  });
  expect(report.variables[0].sensors[2].drift.trend).toBeLessThan(-3);
  expect(report.warnings.join()).toMatch(/seawifs has only 1 of.*viirs-snpp drifts/);
});
