// Tables as users hold them: each kind of time, position and reflectance, and their look-alikes.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, python, ROOT, scratchFolders } from '@nearblue/testing';
import { zipSync } from 'fflate';
import {
  describeColumns,
  formatInstant,
  loadStations,
  numbersIn,
  parseColumnChoices,
  parseZoneOrHours,
  textsIn,
  withTable,
  writeTable,
} from './index';

const FIXTURES = join(ROOT, 'libs/formats/insitu/fixtures');
const folder = scratchFolders()();
let files = 0;
const save = (contents) => {
  writeFileSync(join(folder, `table-${++files}`), contents);
  return join(folder, `table-${files}`);
};
const load = async (path, { column = [], zone, ...options } = {}) => {
  const hints = { columns: parseColumnChoices(column), timeZone: zone && parseZoneOrHours(zone) };
  return (await loadStations([path], { needsTime: true, ...hints, ...options }))[0];
};
/** Rows are split by " | ". */
const saveRows = (text) => save(text.replaceAll(' | ', '\n'));
const read = (text, options = {}) => load(saveRows(text), options);

/** Each row's values, with "empty" for a missing one and "flagged" where the row says why. */
const valuesOf = ({ frame }, ...names) =>
  Array.from(numbersIn(frame, 'row_flags'), (flags, row) =>
    names
      .map((name) => {
        const value = numbersIn(frame, name)[row];
        if (Number.isNaN(value)) return flags & 3 ? 'flagged' : 'empty';
        return name === 'time'
          ? formatInstant(value)
          : Number(value.toPrecision(name.startsWith('Rrs') ? 5 : 9));
      })
      .join(' '),
  ).join(' | ');
const MAIN = ['time', 'lat', 'lon', 'Rrs_443'];

/** Expects some values of a file, and again of its own columns, as `retrieve` writes them. */
async function expectKept(path, names, expected, extensions = ['csv', 'sb']) {
  expect(valuesOf(await load(path), ...names)).toBe(expected);
  for (const extension of extensions) {
    const kept = join(folder, `kept.${extension}`);
    await withTable(path, {}, async (table) => {
      for await (const records of table.records())
        await writeTable(kept, [{ frame: records.given(), places: records.standard }], table);
    });
    expect([extension, valuesOf(await load(kept), ...names)]).toEqual([extension, expected]);
  }
}

describe('the fixtures', () => {
  const cases = readFileSync(join(FIXTURES, 'expected.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const readable = cases.filter(([, right]) => !right.startsWith('refuse'));

  test.each(readable)(
    '%s gives its right result, and so does what is written from it',
    async (file, right) => {
      const expected = [...right.matchAll(/time=(\S+) lat=(\S+) lon=(\S+) Rrs_443=([^\s;]+)/g)];
      const found = await load(join(FIXTURES, file));
      const values = valuesOf(found, ...MAIN);
      expect(values).toBe(expected.map((row) => row.slice(1).join(' ')).join(' | '));
      expect(found.summary.badRows).toBe(0);
      expect(found.summary.notes.join().includes('taken as Rrs')).toBe(right.includes('notice'));
      const extensions = ['csv', 'sb', 'arrow', 'parquet'];
      await expectKept(join(FIXTURES, file), MAIN, values, extensions);
      for (const extension of extensions) {
        const converted = join(folder, `converted.${extension}`);
        await writeTable(converted, [found]);
        expect(valuesOf(await load(converted, { zone: 'UTC+9' }), ...MAIN)).toBe(values);
      }
    },
  );

  test('local_time.csv is refused until its zone is given, or is left without times', async () => {
    expect(cases.filter((one) => !readable.includes(one)).map(([file]) => file)).toEqual([
      'local_time.csv',
    ]);
    const path = join(FIXTURES, 'local_time.csv');
    await expect(load(path)).rejects.toThrow(/time zone of Time \(local\) is unknown.*--time-zone/);
    expect(valuesOf(await load(path, { zone: 'America/New_York' }), 'time')).toBe(
      '2019-07-16T14:35:00Z | 2019-07-17T16:10:00Z',
    );
    expect(valuesOf(await load(path, { needsTime: false }), 'time', 'lat')).toBe(
      'empty 41.325 | empty 40.875',
    );
  });
});

describe('a position', () => {
  test.each([
    'lat,lat_hem,lon,lon_hem | 41.325,S,70.5675,W',
    'EW,NS,Latitude,Longitude | w,s,41.325,70.5675',
    'lat,hemisphere,lon,hemisphere | 41.325,South,70.5675,West',
    'lat,,lon,,x | 41.325,S,70.5675,W,1',
    'lat,dir,lon,dir.1 | 41.325,S,70.5675,W',
    'lat,c1,lon,c2 | 41.325,S,70.5675,W',
    'lat,lon,hemisphere | 41.325,70.5675,SW',
    'GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef | 41.325,S,70.5675,W',
    'Lat,Lat (N/S),Lon,Lon (E/W) | 41.325,S,70.5675,W',
    'lat,N/S,lon,E/W | -41.325,S,-70.5675,W',
    'lat,N/S,lon,E/W | -41.325,,289.4325,E',
    'lat_S,lonW | 41.325,70.5675',
    'LatS,LONW | -41.325,-70.5675',
    "Latitude (°S),Longitude (ºW) | 41°19.5',70 34.05",
    'Latitude South,Longitude [degW] | 41.325 S,-70.5675 W',
    'Latitude °S,West Longitude | 41.325,70.5675',
    'lat,lon | deg S,deg W | 41.325,70.5675',
    'lat_deg,lat_min,lat_sec,NS,lon_deg,lon_min,lon_sec,EW | 41,19,30,S,70,34,3,W',
    'LatD,LatM,LatS,LonD,LonM,LonS | -41,19,30,-70,34,3',
    'Lat (deg),Lat (min),Lon (deg),Lon (min) | -41,19.5,-70,-34.05',
    'Lat,min,Lon,min | -41,19.5,-70,34.05',
    'latS,lonW | -,- | 41.325,70.5675',
    'lat_deg,lat_min,lon_deg,lon_min | -41,19.5 min,-70,34.05',
    'lat_deg,lat_min,lon_deg,lon_min | -,min,-,min | -41,19.5,-70,34.05',
    'Lat,,Lon,,x | deg,min,deg,min, | -41,19.5,-70,34.05,1',
    'Latitude degrees S,Latitude minutes,lon_deg,lon_min_W | 41,19.5,70,34.05',
    "lat_deg,lat_min,lon_deg,lon_min | 41°,19.5'S,70°,34.05' W",
    'lat,N/S,lon,E/W | 4119.500,S,07034.050,W',
    'lat,lon | 4119.500S,07034.050W',
    'lat (ddmm.mmm),lon (dddmm.mmm) | -4119.5,-7034.05',
    'Lat (DD.MMmm),Long (DD.MMmm) | -41.195,-70.3405',
    'start_lat,start_lon,end_lat,end_lon | -41.325,-70.5675,1,2',
    'lat_start,lon_start,lat,lon | 1,2,-41.325,-70.5675',
  ])('is read from %s', (text) =>
    expectKept(saveRows(text), ['lat', 'lon'], '-41.325 -70.5675', ['csv', 'sb', 'arrow']),
  );

  test.each([
    ['lat_deg,lat_min,lon_deg,lon_min | -0,30,0,-15 | 0,30,-0.0,15', '-0.5 -0.25 | 0.5 -0.25'],
    ['LatD,LatM,LatS,LonD,LonM,LonS | 41,19,30,70,34,3', '41.325 70.5675'],
    ['lat,N/S,lon,E/W | 5130.0,N,7.5,W | 0030.0,S,00130.0,E', '51.5 -0.125 | -0.5 1.5'],
    // Contradictions and gaps.
    [
      'lat,N/S,lon,E/W | -41.5,N,70.5,W | 41.5,,70.5,X | 1,N,2,E',
      'flagged -70.5 | flagged flagged | 1 2',
    ],
    ['lat,lonW | 41.5,70.5 E', '41.5 flagged'],
    [
      'lat_deg,lat_min,lon_deg,lon_min | 41,75,70, | 41,-30,70.5,30 | 1,30,2,30',
      'flagged flagged | flagged flagged | 1.5 2.5',
    ],
    ['lat,lon | 4119.5,-7034.05 | 0030.5,00130.5', 'flagged flagged | flagged flagged'],
    ['lat_deg,lat_min,lon_deg,lon_min | 41,19.5 mn,12,30', 'flagged 12.5'],
    // Look-alikes.
    ['lat,lon,lat_min,lat_max,lon_min,lon_max | 41,12,40,42,11,13', '41 12'],
    ['lat,lon,lat_min,lon_min | 41.325,12.5,41.1,12.1', '41.325 12.5'],
    ['lat,lon,lat_min,lon_min | 41,12,40,11', '41 12'],
    ['lat,lon,min,max | 41,12,3,9', '41 12'],
    ['lat,lon,min | 41,12,3', '41 12'],
    ['lat,lon,wind_dir,ns,site | 41.5,12.5,W,12,South', '41.5 12.5'],
    ['Latitude (N/S),Longitude (negative W) | -41.5,12.5', '-41.5 12.5'],
    ['latN,lon_E | -41.5,-12.5', '-41.5 -12.5'],
    ['Lat (d m s),Lon (deg min) | 41 30 0,12 30', '41.5 12.5'],
    [
      'station,time,lat_min,lat_max,lon_west,lon_east | a,2019-07-16,40.5,42.5,11.5,13.5',
      'empty empty',
    ],
    ['station,time,lats,lons | a,2019-07-16,40.5,11.5', 'empty empty'],
  ])('%s gives %s', async (text, expected) =>
    expect(valuesOf(await read(text), 'lat', 'lon')).toBe(expected),
  );
});

describe('a time', () => {
  test.each([
    'Date,Time (GMT-04:00) | 2019-07-16,22:35',
    'Date,Time [UTC+5:30] | 2019-07-17,08:05',
    'Date,Time (UTC+5.5) | 2019-07-17,08:05',
    'Date,Time (+1000) | 2019-07-17,12:35',
    'date,time_utc-4 | 2019-07-16,22:35',
    'date,time_edt | 2019-07-16,22:35',
    'Date (EDT),Time | 2019-07-16,10:35 PM',
    'Date,Local time (AEST) | 2019-07-17,12:35',
    'Date,Time (hh:mm) (EDT) | 2019-07-16,22:35',
    'id,"Date Time, GMT-04:00" | 1,07/16/19 10:35:00 PM',
    'id,DateTime (America/New_York) | 1,2019-07-16 22:35',
    'date,time,lat | yyyy-mm-dd,EDT,degrees | 2019-07-16,22:35,1',
    'id,time | 1,2019-07-16 22:35 EDT',
    '# Time zone: America/New_York | date,time | 2019-07-16,22:35',
    'All times are EDT | date,time_utc | 2019-07-17,02:35',
    'date,time,tz | 2019-07-16,22:35,America/New_York',
    'date,time,utc_offset | 2019-07-17,12:35,10',
    'date,time,UTC offset (h) | 2019-07-16,22:35,-4.0',
    'date,time,utc_offset_min | 2019-07-16,22:35,-240',
    'date,time,tz_name | 2019-07-16,22:35,US/Eastern',
    'year,doy,time (EDT) | 2019,197.9,22:35',
    'Date,Time,Time,lat | ,local,UTC,deg | 2019-07-16,22:35,02:35,1',
    'date,time,zone | 2019-07-16,22:35,EDT',
    'date,time,UTC | 2019-07-16,22:35,-4',
    'date,time,AM/PM,TimeZone | 2019-07-16,10:35,PM,-04:00',
    'year,month,day,hour_edt,min | 2019,7,16,22,35',
    // The offset is given twice.
    'id,time (UTC-4) | 1,2019-07-16T22:35-04:00',
    'time,time_zone | 2019-07-16T22:35-04:00,UTC-4',
    'time,time_zone | 2019-07-17T02:35Z,America/New_York',
    'date,time (EDT),time_zone | 2019-07-16,22:35,UTC-4',
    'date,time_utc,time_zone | 2019-07-17,02:35,UTC-4',
    'id,time (local) | 1,2019-07-16T22:35-04:00',
    // UTC beside local time, on another date.
    'Date,Time,Time_UTC | 2019-07-16,22:35,02:35',
    'Date,Time,AM/PM,Time_UTC | 2019-07-16,10:35,PM,02:35',
    'Date,Time_UTC,Time | 2019-07-16,02:35,22:35',
    'Date,Time (local),Time (UTC) | 2019-07-16,22:35,02:35',
    'Date,Time (UTC),Time (local) | 2019-07-17,02:35,22:35',
    'Date,Time,Date_UTC,Time_UTC | 2019-07-16,22:35,2019-07-17,02:35',
    'Date (UTC),Time (EDT) | 2019-07-17,22:35',
    'Date (local),Time (UTC),lon | 2019-07-16,02:35,-157',
    'Date,Time,GMT,lon | 2019-07-16,16:35,02:35,-157',
    'Date,Time,GMT,lon | 2019-07-17,15:35,02:35,175',
    'datetime,datetime_utc | 2019-07-16 22:35,2019-07-17 02:35',
    'datetime,time_utc | 2019-07-16 22:35,02:35',
    'date,time,ISO_DateTime_UTC | 2019-07-16,22:35,2019-07-17T02:35:00',
    'local_time,time | 2019-07-16 22:35,2019-07-17 02:35',
    'date,time,time_utc,tz | 2019-07-16,22:35,,EDT',
    'timestamp,location-lat,study-timezone,study-local-timestamp | 2019-07-17 02:35:00.000,1,Eastern Daylight Time,2019-07-16 22:35:00.000',
    // Other clocks.
    'date,time | 20190717,235',
    'date,time | 20190717,0235',
    'date,time | 20190717,235.0',
    'date,hhmmss | 20190717,23500',
    'date,time | 2019-07-17,2h35',
    'date,time | 43663,0.107638889',
    'date,time (decimal hours) | 2019-07-17,2.583333',
    'id,time | 1,201907170235',
    'id,time (days since 1950-01-01) | 1,25399.10763889',
    'id,time (ms since 2019-07-17) | 1,9300000',
    'YYYY,MM,DD,hh,mm | 2019,07,17,02,35',
    'year,month,day,hour,min,sec,min,max | 2019,7,17,2,35,0,1,9',
    // Look-alikes.
    'date,time,zone,offset | 2019-07-17,02:35,19,-0.5',
    'date,time,start_time_utc,end_time_utc | 2019-07-17,02:35,01:00,04:00',
    'date,hour,minute,min | 2019-07-17,2,35,7',
    'Date,Time (UTC 24h) | 2019-07-17,02:35',
    'Date,Time (hh:mm),LST | 2019-07-17,02:35,290',
  ])('is read from %s', (text) =>
    expectKept(saveRows(text), ['time'], '2019-07-17T02:35:00Z', ['csv', 'sb', 'arrow']),
  );

  test.each([
    ['date,hour,min,max | 2019-07-16,14,3,9', '2019-07-16T14:00:00Z'],
    ['date,hour,mean,min | 2019-07-16,14,5,3', '2019-07-16T14:00:00Z'],
    ['date,hour,lat,lon,temp,min | 2019-07-16,14,41.5,12.5,20,18', '2019-07-16T14:00:00Z'],
    ['day,hour,lat,lon,min,month,year | 16,14,41.5,12.5,18,7,2019', '2019-07-16T14:18:00Z'],
    ['date,hour,min | 2019-07-16,14,0.003', '2019-07-16T14:00:00Z'],
    [
      'date,time | 20190716,5 | 20190716,1435 | 20190716,1475',
      '2019-07-16T00:05:00Z | 2019-07-16T14:35:00Z | flagged',
    ],
    ['date,time | 20190716,1435 | 20190716,143500', '2019-07-16T00:14:35Z | 2019-07-16T14:35:00Z'],
    ['date,time | 20190716,14.35 | 20190716,52500', 'flagged | flagged'],
    ['date,time (s) | 20190716,1435', 'flagged'],
    ['id,Date (local) | 1,2019-07-16', '2019-07-16T00:00:00Z'],
    ['date,time (EDT) | 2019-07-16,', '2019-07-16T00:00:00Z'],
    ['date,time (EDT),tz | 2019-07-16,10:35,UTC-5', 'flagged'],
    [
      'date,time,tz | 2019-07-16,10:35,EDT | 2019-07-16,10:35,CST | 2019-07-16,10:35,',
      '2019-07-16T14:35:00Z | flagged | flagged',
    ],
    // In 2019, New York's clocks went forward at 02:00 on 10 March, and back at 02:00 on 3 November.
    [
      'id,time (America/New_York) | 1,2019-03-10 01:30 | 2,2019-03-10 02:30 | 3,2019-03-10 03:30 | 4,2019-11-03 01:30 | 5,2019-11-03 02:30',
      '2019-03-10T06:30:00Z | flagged | 2019-03-10T07:30:00Z | flagged | 2019-11-03T07:30:00Z',
    ],
  ])('%s gives %s', async (text, expected) =>
    expect(valuesOf(await read(text), 'time')).toBe(expected),
  );

  test.each([
    ...[
      'CST',
      'IST',
      'BST',
      'AST',
      'EST/EDT',
      'LT',
      'PHT',
      'Eastern',
      'ship',
      'Sydney',
      'UTC 4',
      'New York time',
    ].map((zone) => `date,time (${zone}) | 2019-07-16,10:35`),
    'date,local_time | 2019-07-16,10:35',
    'date,time_utc_4 | 2019-07-16,10:35',
    'Date (local),Time | 2019-07-16,10:35',
    'date,time,time_zone | 2019-07-16,10:35,CST',
    'id,time | 1,2019-07-16 10:35 IST',
  ])('%s is refused until --time-zone is given', async (text) => {
    await expect(read(text)).rejects.toThrow(/time zone of .* is unknown.*--time-zone/);
    expect(valuesOf(await read(text, { zone: '-4' }), 'time')).toBe('2019-07-16T14:35:00Z');
  });

  test.each([
    'date,time | 2019-07-16,23:35',
    'date,time (EDT) | 2019-07-16,10:35',
    'id,time | 1,2019-07-16T14:35Z',
    '/begin_header | /fields=date,time | /end_header | 20190716 14:35:00',
  ])('--time-zone applies only where no zone is stated: %s', async (text) =>
    expect(valuesOf(await read(text, { zone: 'Asia/Tokyo' }), 'time')).toBe('2019-07-16T14:35:00Z'),
  );
});

describe('reflectance', () => {
  test.each([
    'Rrs443,rrs443 | 0.0052,0.0098',
    'rrs443,id,R_rs(443) | 0.0098,1,0.0052',
    'id,rrs443 | 1,0.0052',
    'Rrs412,rrs443 | 0.006,0.0052',
    'wavelength,rrs,Rrs | 443,0.0098,0.0052',
    'id,Rrs [1/sr] (443 nm; standard deviation),"Rrs [1/sr] (above water, 443 nm)" | 1,0.001,0.0052',
    'Lwnex443,Lwn443 | 0.5,0.98176',
    'wvl,Lwnex,Lwn | 443,0.5,0.98176',
    '4.12e+02,4.43e+02,5.55e+02 | 0.006,0.0052,0.002',
    'St1,nm | 0.006,412 | 0.0052,443 | 0.002,555',
    'id,lat,wl,Rrs | a,41.5,412,0.006 | a,４１.５,443,0.0052',
    '412,443,555 | 0.006,0.0052,0.002',
    'id,412 nm,443 nm,555 nm | 1,0.006,0.0052,0.002',
    'id,X412,X443.0,X555 | 1,0.006,0.0052,0.002',
    'id,Rrs,, | ,412,443,555 | 1,0.006,0.0052,0.002',
    'nm,A,B | 412,0.006,0.006 | 443,0.0052,0.0052 | 555,0.002,0.002',
    'wavelength,401,512,633 | 412,0.006,0.006,0.006 | 443,0.0052,0.0052,0.0052 | 555,0.002,0.002,0.002',
    ',St1 | 555,0.002 | 443,0.0052 | 412,0.006',
    ',Wavelength (nm),St1 | 0,412,0.006 | 1,443,0.0052 | 2,555,0.002',
    'wavelength,Rrs_mean,Rrs_sd | 412,0.006,0.001 | 443,0.0052,0.001 | 555,0.002,0.001',
  ])('is read from %s', async (text) =>
    expect(new Set(valuesOf(await read(text), 'Rrs_443').split(' | '))).toEqual(
      new Set(['0.0052']),
    ),
  );

  test.each([
    'id,lat,2018,2019,2020 | 1,1,0.004,0.004,0.004',
    'id,lat,442,443,444 | 1,1,0.004,0.004,0.004',
    'id,lat,412,443,555 | 1,1,120,130,140',
    'id,Rrs412,412,443,555 | 1,0.004,0.004,0.004,0.004',
    'nm,K,e,chi | 412,0.008,0.65,0.09 | 443,0.009,0.67,0.1 | 555,0.06,0.64,0.04',
    'sza,ozone,x,y | 30,410,450,560 | 40,300,310,320',
    'sigma,nm,c | 0,412,0.01 | 0,443,0.01 | 0,555,0.01 | 1,412,0.01 | 1,443,0.01',
    'wavelength,aw | 412,0.004 | 443,0.007 | 555,0.06',
    'wavelength,St1,St2 | 412,120,110 | 443,130,120 | 555,140,130',
    'id,x,y | 412,0.004,0.004 | 443,0.007,0.004 | 555,0.06,0.004',
  ])('is not read from %s', async (text) =>
    expect((await read(text)).frame.map(({ name }) => name)).not.toContain('Rrs_443'),
  );

  test('below the surface is not taken for a band that Rrs lacks', async () =>
    expect(valuesOf(await read('Rrs443,rrs443,rrs555 | 0.0052,0.0098,0.003'), 'Rrs_555')).toBe(
      'empty',
    ));

  test('down the rows keeps the names, times and places above it', async () => {
    const found = await read(
      'station,A1,A2 | time,2019-07-16 14:35,2019-07-17 16:10 | lat,41,40 | lon,-70,-71 | 412,0.006,0.007 | 443,0.0052,0.0061 | 555,0.002,0.003',
    );
    expect([textsIn(found.frame, 'station'), valuesOf(found, ...MAIN)]).toEqual([
      ['A1', 'A2'],
      '2019-07-16T14:35:00Z 41 -70 0.0052 | 2019-07-17T16:10:00Z 40 -71 0.0061',
    ]);
  });
});

test.each([
  '9.96921e+36',
  '9.969209968386869E36',
  '9.97E+36',
  '9.96921e+36f',
  '"9,96921e36"',
  '-9.96921e36',
  '9969209968386869046778552952102584320',
  '-2147483647',
  '-32767',
  '65535',
  '1e20',
])('the fill %s is missing in every standard column', async (fill) => {
  const names = ['time', 'lat', 'lon', 'depth', 'sza', 'Rrs_443', 'Kd_490', 'chlor_a'];
  const row = names.map((name) =>
    name === 'time' && ['65535', '1e20'].includes(fill) ? '' : fill,
  );
  const found = await read(`id,${names.join()} | 65535,${row.join()}`);
  expect([valuesOf(found, ...names), textsIn(found.frame, 'station')]).toEqual([
    names.map(() => 'empty').join(' '),
    ['65535'],
  ]);
});

describe('PANGAEA', () => {
  const EVENTS = [
    'Event(s):\tPS1_1 (St 1) * LATITUDE: 41.325000 * LONGITUDE: -70.567500 * DATE/TIME: 2019-07-16T14:35:00',
    '\tPS1_2 * LATITUDE START: 40.870 * LONGITUDE START: -70.88 * LATITUDE END: 40.880 * LONGITUDE END: -70.88 * DATE/TIME START: 2019-07-17T16:10:00 * DATE/TIME END: 2019-07-17T16:30:00',
    '\tPS1_track * LATITUDE START: 40 * LONGITUDE START: -70 * LATITUDE END: 45 * LONGITUDE END: -60',
  ].join('\n');
  const pangaea = (description, table) =>
    read(`/* DATA DESCRIPTION:\n${description}\nSize:\t3 data points\n*/\n${table}`);

  test("gives each row its event's time and place, but not a track's", async () =>
    expect(
      valuesOf(
        await pangaea(
          EVENTS,
          'Event\tRrs_443 [1/sr] | PS1_2\t0.0061 | PS1_1\t0.0052 | PS1_track\t0.004',
        ),
        ...MAIN,
      ),
    ).toBe(
      '2019-07-17T16:10:00Z 40.875 -70.88 0.0061 | 2019-07-16T14:35:00Z 41.325 -70.5675 0.0052 | empty empty empty 0.004',
    ));

  test('does not guess among events', async () => {
    const found = await pangaea(EVENTS, 'Depth water [m]\tRrs_443 [1/sr] | 0\t0.0061');
    expect([valuesOf(found, 'lat'), found.summary.notes]).toEqual([
      'empty',
      [expect.stringContaining('no Event column')],
    ]);
  });

  test("heeds a parameter's comment on its zone", () =>
    expect(
      pangaea(
        'Parameter(s):\tDATE/TIME (Date/Time) * GEOCODE * COMMENT: local time\n\tLATITUDE (Latitude)',
        'Date/Time\tLatitude | 2019-07-16T10:35\t1',
      ),
    ).rejects.toThrow('time zone of Date/Time is unknown'));
});

describe('--column', () => {
  const column = ['time=When (EDT)', 'lat=y', 'lon=X (°W)', 'Rrs_443=B2', 'station=Boje'];

  test('names columns that are not recognised, over those that are', async () => {
    const found = await read(
      'A title | Boje,When (EDT),Y,X (°W),B2,lat,Rrs443 | b1,2019-07-16 10:35,41.325,70.5675,0.0052,1,0.009',
      { column },
    );
    expect([
      valuesOf(found, ...MAIN),
      textsIn(found.frame, 'station'),
      textsIn(found.frame, 'lat_copy2'),
    ]).toEqual(['2019-07-16T14:35:00Z 41.325 -70.5675 0.0052', ['b1'], ['1']]);
  });

  test.each([
    ['band,value | 443,0.0052', ['wavelength=band', 'Rrs=value'], 'Rrs_443', '0.0052'],
    ['Rrs_443,rrs_443 | 0.009,0.0052', ['Rrs_443=rrs_443'], 'Rrs_443', '0.0052'],
    [
      'Tag,Uhr,time_utc | 2019-07-16,14:35,01:00',
      ['date=Tag', 'time=Uhr'],
      'time',
      '2019-07-16T14:35:00Z',
    ],
    ['lon,side | 70.5,W', ['lon_hemisphere=side'], 'lon', '-70.5'],
  ])('reads %s with %j', async (text, column, name, expected) =>
    expect(valuesOf(await read(text, { column }), name)).toBe(expected),
  );

  test.each([
    [['lat=Breite'], /no column "Breite". Its columns are lat, lon/],
    [['lat'], 'such as lat=GPS_Y'],
    [['Breite=lat'], 'Breite is no standard column'],
    [['lat=lon', 'latitude=lat'], 'Leave one out'],
  ])('%j is refused', (column, cause) =>
    expect(read('lat,lon | 1,2', { column })).rejects.toThrow(cause),
  );
});

test('the columns that were taken are named, and those that are absent', async () => {
  const said = async (text) => describeColumns((await read(text)).summary.columnsUsed);
  expect(
    await said('Date,Time (EDT),lat,N/S,lon,E/W,Lw443,Es443 | 2019-07-16,10:35,1,N,2,W,0.5,100'),
  ).toEqual({
    line: 'time from Date + Time (EDT) in UTC-4; position from lat + N/S, lon + E/W; reflectance from Lw443/Es443.',
    warnings: [],
  });
  expect(await said('id,lat,Rrs443 | 1,2,0.004')).toEqual({
    line: 'reflectance from Rrs443.',
    warnings: [
      expect.stringMatching(/no time.*--column time=/),
      expect.stringMatching(/no position.*--column lat=/),
    ],
  });
});

test.each([
  ['an .xls workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['an .ods', zipSync({ 'content.xml': new Uint8Array(1) })],
  ['a zip archive', zipSync({ 'a.csv': new Uint8Array(1) })],
  ['starts like a workbook', zipSync({ 'xl/workbook.xml': new Uint8Array(1) })],
  ['starts like Parquet', 'PAR1 and no more'],
])('a refusal says: %s', (cause, contents) => expect(load(save(contents))).rejects.toThrow(cause));

test('a workbook is refused by the size that it would unpack to', () => {
  const zip = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(1) }, { level: 0 }));
  // The uncompressed size, in the central directory's entry.
  zip.writeUInt32LE(2 ** 28, zip.lastIndexOf('PK\x01\x02') + 24);
  return expect(load(save(zip))).rejects.toThrow('more than 128 MiB');
});

describeWith('python')('workbooks and Parquet from other programs', () => {
  const RIGHT =
    '2019-07-16T14:35:00Z 41.325 -70.5675 0.0052 | 2019-07-17T02:10:00Z 40.875 -70.8825 0.0061';
  beforeAll(() => python('write_tables.py', { folder }));

  test('give the same stations, however they are written', async () => {
    const names = readdirSync(folder).filter((name) => name.startsWith('same-'));
    expect(names).toHaveLength(24);
    for (const name of names)
      expect([name, valuesOf(await load(join(folder, name)), ...MAIN)]).toEqual([name, RIGHT]);
  });

  test('name the sheet that is read, and take another', async () => {
    const path = join(folder, 'same-sheets.xlsx');
    expect((await load(path)).summary.notes).toEqual([
      expect.stringMatching(/"July" is read.*"August"/),
    ]);
    expect(textsIn((await load(path, { sheet: 'august' })).frame, 'station')).toEqual(['A2']);
    await expect(load(path, { sheet: 'May' })).rejects.toThrow(/no sheet .*"May".*"July"/);
  });

  test("take a formula's result, and flag an error or a formula that has none", async () => {
    const [errors, calculated] = await Promise.all(
      ['errors', 'calculated'].map((name) => load(join(folder, `${name}.xlsx`))),
    );
    expect(textsIn(errors.frame, 'row_note')[0]).toBe(
      'Rrs_412 "#DIV/0!" is not a number; Rrs_443 "=0.0026*2" is not a number',
    );
    expect(valuesOf(calculated, ...MAIN)).toBe(RIGHT);
  });

  test("heed a field's units", () =>
    expect(load(join(folder, 'percent.parquet'))).rejects.toThrow('are "%"'));
});
