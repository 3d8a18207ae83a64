// Which files are taken from a catalogue of realistic names and sizes. Nothing is downloaded.
import { noCollection } from './queries';
import { findGranules } from '../find';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { parseName } from '@nearblue/satellite/granules';
import { DAY_MS, daysIn, isoDate, parsePeriods } from '@nearblue/core/periods';
import { bandName, findSensor, SENSOR_IDS } from '@nearblue/sensors';
import { memoryStore } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { startStandIn } from '@nearblue/simulator/stand-in';

const scratch = scratchFolders();
const compact = (day) => isoDate(day).replaceAll('-', '');
const rangeOf = (text) => parsePeriods(text)[0].ranges[0];
const SPANS = {
  DAY: daysIn(rangeOf('2012-09-21..2013-01-02')).map((day) => ({ first: day, last: day })),
  '8D': ['2012-09-29..2012-10-06', '2012-10-07..2012-10-14', '2012-10-15..2012-10-22'].map(rangeOf),
  MO: ['2012-10', '2012-11', '2012-12'].map(rangeOf),
  SNAU: [rangeOf('2012-SNAU')],
  MC: [rangeOf('2012-10')],
};

/** Each file of the archive as its collection, name and size in MB. */
function archiveOf(id) {
  const { filePrefix, bandsNm, collections } = findSensor(id);
  const products =
    id === 'pace-oci'
      ? ['AOP.V3_2']
      : [...bandsNm.map((nm) => `RRS.${bandName(nm)}`), 'RRS.angstrom'];
  const level3 = Object.entries(SPANS).flatMap(([span, ranges]) =>
    ranges.flatMap(({ first, last }) => {
      const dates = `${filePrefix}.${[...new Set([first, last])].map(compact).join('_')}`;
      const mb = 10 * Math.sqrt(last - first + 1);
      const mapped = products.flatMap((product) =>
        [
          ['4km', mb],
          ['9km', mb / 4],
        ].map(([grid, size]) => [
          collections.l3m,
          `${dates}.L3m.${span}.${product}.${grid}.nc`,
          size,
        ]),
      );
      return [...mapped, [collections.l3b ?? 'BINNED', `${dates}.L3b.${span}.RRS.nc`, 15 * mb]];
    }),
  );
  return [
    ...level3,
    ...SPANS.DAY.map(({ first }) => [
      collections.l2,
      `${filePrefix}.${compact(first)}T130000.L2.OC.nc`,
      40,
    ]),
  ];
}

async function choose(
  period,
  { variable, collections, ...settings } = {},
  edit = (file) => [file],
) {
  const { sensor = 'viirs-snpp' } = settings;
  const nasa = await startStandIn(scratch());
  archiveOf(sensor)
    .flatMap(edit)
    .forEach(([collection, name, mb, listed], number) => {
      const { days, startMs = days.first * DAY_MS, level } = parseName(name);
      const swath = level === 'l2' && {
        endMs: startMs + 3e5,
        corners: [
          [0, 0],
          [20, 0],
          [20, 20],
          [0, 20],
        ],
      };
      nasa.holdings.push({
        collection,
        name,
        number,
        size: Math.round(mb * 1e6),
        version: '1',
        revision: 1,
        startMs,
        endMs: (days.last + 1) * DAY_MS - 1000,
        ...swath,
        ...listed,
      });
    });
  const job = {
    settings: {
      sensor,
      source: 'earthdata',
      earthdata: earthdataSettings({ ...nasa.settings, collections }),
      allowFlags: [],
      retrievePer: 'period',
      maxFailedShare: 0,
      dryRun: true,
      ...settings,
    },
    period: parsePeriods(period)[0],
    subject: variable ? { products: [], variable } : { products: ['reflectance'] },
  };
  const { scenes, refusal } = await findGranules(memoryStore(scratch()), job, {
    say: () => undefined,
  }).finally(() => nasa.close());
  const counts = {};
  for (const { files } of scenes) {
    const kind = files[0].name.match(/L2|L3[mb]\.\w+|BGC|IOP|KD|PAR|\dkm|NRT/g).join('.');
    counts[kind] = (counts[kind] ?? 0) + 1;
  }
  return refusal ?? counts;
}

test.each([
  ['2012-OND', {}, { 'L3m.MO.4km': 3 }],
  ['2012-SNAU', {}, { 'L3m.SNAU.4km': 1 }],
  ['2012-OND', { resolution: '1deg' }, { 'L3m.MO.9km': 3 }],
  ['2012-10-07..2012-10-22', {}, { 'L3m.8D.4km': 2 }],
  ['2012-10-07..2012-10-09', {}, { 'L3m.DAY.4km': 3 }],
  // Sums add up across spans, so a month and two days of them are cheaper than 33 daily maps.
  ['2012-10-01..2012-11-02', {}, { 'L3b.MO': 1, 'L3b.DAY': 2 }],
  ['2012-10', { retrievePer: 'day' }, { 'L3m.DAY.4km': 31 }],
  ['2012-10-07', { bbox: [5, 5, 6, 6] }, { L2: 1 }],
  ['2012-10', { bbox: [5, 5, 6, 6] }, { 'L3m.MO.4km': 1 }],
  ['2012-10', { allowFlags: ['HIGLINT'] }, { L2: 31 }],
])('%s with %j takes %j', async (period, settings, expected) =>
  expect(await choose(period, settings)).toEqual(expected),
);

test('OC-CCI is not looked for at NASA, and the refusal says where it is', () => {
  expect(noCollection('l2', 'oc-cci')).toMatch(/oceancolour.org.*--source/);
});

test.each(SENSOR_IDS.filter((id) => !findSensor(id).archive))(
  '%s is found at each level',
  async (sensor) => {
    const collections = { 'pace-oci.l3b': 'BINNED' };
    const found = await Promise.all(
      ['l2', 'l3b', 'l3m'].map((level) => choose('2012-10', { sensor, level, collections })),
    );
    expect(found).toEqual([
      { L2: 31 },
      { 'L3b.MO': 1 },
      { [`L3m.MO.${findSensor(sensor).resolution}`]: 1 },
    ]);
  },
);

describe('PACE', () => {
  /** Beside each file of reflectance, its twin in every other suite. */
  const withSuites = (file) => {
    const [collection, name, mb] = file;
    const suites = /L2/.test(name) ? ['OC_BGC', 'OC_IOP', 'PAR'] : ['BGC', 'IOP', 'KD', 'PAR'];
    const twins = suites.map((suite) => [
      collection.replace('AOP', suite.replace('OC_', '')),
      name.replace(/\.(OC|AOP)\./, `.${suite}.`),
      mb,
    ]);
    return /L3b/.test(name) ? [file] : [file, ...twins];
  };
  const take = (settings) => choose('2012-10', { sensor: 'pace-oci', ...settings }, withSuites);

  test.each([
    ['Kd_490', 'L3m.MO.KD.4km', 'L2.IOP'],
    ['Kd_385', 'L3m.MO.KD.4km', 'L2.IOP'],
    ['par', 'L3m.MO.PAR.4km', 'L2.PAR'],
    ['ipar_planar_above', 'L3m.MO.PAR.4km', 'L2.PAR'],
    ['poc', 'L3m.MO.BGC.4km', 'L2.BGC'],
    ['adg_442', 'L3m.MO.IOP.4km', 'L2.IOP'],
  ])('has %s in %s and in %s', async (variable, map, swath) =>
    expect([await take({ variable }), await take({ variable, level: 'l2' })]).toEqual([
      { [map]: 1 },
      { [swath]: 31 },
    ]),
  );

  test("takes reflectance's swaths only for what they hold, or on the user's word", async () => {
    expect(await take({ variable: 'aot_865' })).toEqual({ L2: 31 });
    expect(await take({ variable: 'sst' })).toMatch(/known to hold sst.*set pace-oci\.l2\.sst /);
    for (const key of ['pace-oci.l2.sst', 'pace-oci.l2'])
      expect(await take({ variable: 'sst', collections: { [key]: 'PACE_OCI_L2_AOP' } })).toEqual({
        L2: 31,
      });
  });

  test('has no binned collection until one is set', async () =>
    expect(await take({ level: 'l3b' })).toMatch(/set pace-oci\.l3b under earthdata/));
});

test('a month that lacks a band gives way to days', async () =>
  expect(
    await choose('2012-10', { level: 'l3m' }, (file) =>
      /MO.RRS.Rrs_443/.test(file[1]) ? [] : [file],
    ),
  ).toEqual({ 'L3m.DAY.4km': 31 }));

test('refined days come before a near-real-time month, and near-real-time days fill the rest', async () => {
  const provisional = ([collection, name, mb]) => [
    `${collection}_NRT`,
    name.replace('.nc', '.NRT.nc'),
    mb,
  ];
  const edit = (file) =>
    /\.MO\.|2012103.\./.test(file[1]) ? [provisional(file)] : [file, provisional(file)];
  expect(await choose('2012-10', { level: 'l3m' }, edit)).toEqual({
    'L3m.DAY.4km': 29,
    'L3m.DAY.4km.NRT': 2,
  });
});

test.each([
  ['its end', { endMs: Date.parse('2012-10-11T02:40Z') }],
  ['its revision', { revisedAt: '2012-10-10T09:00:00Z' }],
])(
  'a near-real-time month that %s shows to be unfinished gives way to more days',
  async (_by, listed) => {
    const upTo =
      (date) =>
      ([collection, name, mb]) => {
        const file = [`${collection}_NRT`, name.replace('.nc', '.NRT.nc'), mb];
        if (/\.MO\./.test(name)) return [[...file, listed]];
        return /\.DAY\./.test(name) && name.split('.')[1] <= date ? [file] : [];
      };
    const taken = (date) => choose('2012-10', { level: 'l3m' }, upTo(date));
    expect(await taken('20121012')).toEqual({ 'L3m.DAY.4km.NRT': 12 });
    expect(await taken('20121010')).toEqual({ 'L3m.MO.4km.NRT': 1 });
  },
);

test('swaths are taken if they complete the period, but not for one more day of an incomplete one', async () => {
  const edit = (file) => (/20130102\./.test(file[1]) ? [] : [file]);
  expect(await choose('2012-12-12..2013-01-02', {}, edit)).toEqual({ L2: 22 });
  expect(await choose('2012-12-12..2013-01-09', {}, edit)).toEqual({ 'L3m.DAY.4km': 21 });
});

test('files that all reach outside the period are named as the cause', async () =>
  expect(
    await choose('2012-10-08', { level: 'l3m' }, (file) => (/DAY/.test(file[1]) ? [] : [file])),
  ).toMatch(/the file names emptied the search/));
