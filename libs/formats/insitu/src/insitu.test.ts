import { once } from 'node:events';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  describeWith,
  python,
  reference,
  referenceFiles,
  scratchFolders,
  SEEDED,
} from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import {
  decodeFrame,
  encodeFrame,
  lengthOfFrame,
  loadStations,
  numberColumn,
  numbersIn,
  parseCondition,
  spectraIn,
  textColumn,
  textsIn,
  writeTable,
} from './index';

const folder = scratchFolders()();
let files = 0;
const save = (contents, name = `table-${files++}`) => {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
};
const load = async (path, options = {}) =>
  (await loadStations([path], { say: () => undefined, needsTime: true, ...options }))[0];
const rowsOf = (frame) =>
  Array.from({ length: lengthOfFrame(frame) }, (_, row) =>
    Object.fromEntries(
      frame
        .filter(({ name }) => !name.startsWith('source_'))
        .map(({ name, cells, type }) => [
          type === 'text' ? name.toLowerCase() : name,
          type === 'time' && cells[row] ? new Date(cells[row]).toISOString() : cells[row],
        ]),
    ),
  );
const read = async (contents, options = {}) => rowsOf((await load(save(contents), options)).frame);
const seabass = (header, ...rows) =>
  ['/begin_header', ...header.split(' ').map((entry) => `/${entry}`), '/end_header', ...rows].join(
    '\n',
  );

const CLEAN = `station,time,lat,lon,remark,Rrs412,Rrs443,Rrs555
Baía 1,2007-05-25 18:15:00,27.5,-84.25,calm,0.0081,0.0066,0.0017
B2,2007-05-03 09:05:30,-27.125,120.5,,0.0061,,0.0021
B3,2007-06-11 12:00:00,7.75,-4.5,swell,0.0041,0.0046,-0.0001
`;
const lines = CLEAN.trim().split('\n');
const dated = (format) =>
  CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, (_, ...[y, m, d]) => format(y, m, d));
const MONTHS = { '05': 'May', '06': 'June' };

describe('a file as people save it', () => {
  test('is read with its signs, gaps and accents', async () => {
    const [first, second] = await read(CLEAN);
    expect(first).toEqual({
      station: 'Baía 1',
      time: '2007-05-25T18:15:00.000Z',
      lat: 27.5,
      lon: -84.25,
      depth: NaN,
      sza: NaN,
      row_flags: 0,
      row_note: '',
      Rrs_412: 0.0081,
      Rrs_443: 0.0066,
      Rrs_555: 0.0017,
      remark: 'calm',
    });
    expect(second).toMatchObject({
      lat: -27.125,
      Rrs_412: 0.0061,
      Rrs_443: NaN,
      Rrs_555: 0.0021,
      row_flags: 0,
    });
  });

  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      "Excel's Unicode text": Buffer.from(
        `\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`,
        'utf16le',
      ),
      'Latin-1': Buffer.from(CLEAN, 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'bare CR': CLEAN.replaceAll('\n', '\r'),
      gzip: gzipSync(CLEAN),
      'semicolons and decimal commas': `sep=;\n${CLEAN.replaceAll(',', ';').replaceAll('.', ',')}`,
      'quoted decimal commas': CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      'quotes and spaces': lines
        .map((line) =>
          line
            .split(',')
            .map((cell) => `"${cell}"`)
            .join(', '),
        )
        .join('\n'),
      capitals: CLEAN.replace(lines[0], lines[0].toUpperCase()),
      'other names': CLEAN.replace(
        lines[0],
        'Station,Date/Time,Latitude [degrees],Longitude (degrees_east),remark,rrs(412),Rrs_443 [sr^-1],R_rs 555 nm',
      ),
      'blank rows': `\n${lines.join('\n\n  \n,,,,,,,\n')}\n\n`,
      'a title': `Cruise 7, time and lat as logged\nDate:,2007-06-30,,,,,,\n\n${CLEAN}`,
      'a header in a comment': `# made by a script\n# ${CLEAN}# end`,
      'a row of units': lines.toSpliced(1, 0, ',UTC,degrees,degrees,,1/sr,1/sr,1/sr').join('\n'),
      'a last empty column': lines.map((line) => `${line},`).join('\n'),
      'longitudes of 0-360': CLEAN.replace('-84.25', '275.75').replace('-4.5', '355.5'),
      hemispheres: CLEAN.replace('27.5,-84.25', "27°30'N,84 15 W").replace('-27.125', '27.125S'),
      'typographic minus signs': CLEAN.replace(/,-/g, ',−'),
      sentinels: CLEAN.replace('0.0061,,', '0.0061,-9999.0,'),
      'day first': dated((y, m, d) => `${d}/${m}/${y}`),
      'month first': dated((y, m, d) => `${Number(m)}/${Number(d)}/${y.slice(2)}`),
      'dotted dates': dated((y, m, d) => `${d}.${m}.${y}`),
      'packed dates': dated((y, m, d) => y + m + d),
      'named months': dated((y, m, d) => `${d}-${MONTHS[m]}-${y}`),
      'offsets and a 12-hour clock': CLEAN.replace('25 18:15:00', '26T04:15+10:00')
        .replace('09:05:30', '9:05:30 AM')
        .replace('12:00:00', '12:00 pm UTC'),
      "a spreadsheet's day numbers": CLEAN.replace('2007-05-25 18:15:00', '39227.7604167'),
    }),
  )('gives the same with %s', async (_, contents) =>
    expect(await read(contents)).toEqual(await read(CLEAN)),
  );

  test('has dates that could be read two ways named, and takes their order', async () => {
    const unclear = dated((y, m, d) => `${d.replace('25', '02')}/${m}/${y}`);
    await expect(read(unclear)).rejects.toThrow(
      /table-\d+: the date "02\/05\/2007 18:15:00" on line 2 is ambiguous.*--date-order/,
    );
    expect((await read(unclear, { dateOrder: 'mdy' }))[0].time).toMatch(/^2007-02-05/);
    const { summary, frame } = await load(save(unclear), { needsTime: false });
    expect([summary.notes, [...numbersIn(frame, 'time')]]).toEqual([
      [expect.stringContaining('ambiguous')],
      [NaN, NaN, NaN],
    ]);
  });

  test('keeps each bad row in its place, with its cause', async () => {
    const bad = [
      'short,2007-05-25 10:00,1,2,0.1',
      'long,2007-05-25 10:00,1,2,a,b,0.1,0.1,0.1',
      'word,2007-02-30 10:00,91,2,,about 0.004,0.004,0.002',
      '"open,2007-05-25 10:00,1,2,5" disc,0.004,0.004,0.002',
      '#7,2007-05-25,1,2,"two\nlines",0.004,0.004,0.002',
      'Total,,,,,0.02,0.02,0.01',
    ];
    const { frame, summary } = await load(save([lines[0], ...bad, lines[3]].join('\n')));
    expect([
      [...numbersIn(frame, 'source_line')],
      [...numbersIn(frame, 'row_flags')],
      summary.badRows,
    ]).toEqual([[2, 3, 4, 5, 6, 8, 9], [1, 1, 2, 0, 8, 1, 0], 4]);
    expect(rowsOf(frame)).toMatchObject([
      { Rrs_412: NaN, lat: NaN, row_note: `5 cells for 8 columns, in: ${bad[0]}` },
      { Rrs_412: NaN },
      {
        Rrs_412: NaN,
        Rrs_443: 0.004,
        row_note: expect.stringMatching(
          /"2007-02-30 10:00" is not a time; lat "91" is not a latitude; Rrs412 "about 0.004" is not a number/,
        ),
      },
      { station: '"open', remark: '5" disc', Rrs_555: 0.002 },
      { station: '#7', remark: 'two\nlines' },
      { Rrs_412: NaN },
      { station: 'B3', Rrs_443: 0.0046 },
    ]);
  });
});

describe('SeaBASS', () => {
  test.each([
    ['date,time', '20120229,03:04:05.5', '03:04:05.500'],
    ['year,month,day,hour,minute,second', '2012,2,29,3,4,5', '03:04:05.000'],
    ['year,month,day,time', '2012,02,29,03:04:05', '03:04:05.000'],
    ['date,hour,minute,second', '20120229,03,04,05', '03:04:05.000'],
    ['date_time', '2012-02-29 03:04:05', '03:04:05.000'],
    ['year,sdy,hour,minute,second', '2012,60,3,4,5', '03:04:05.000'],
    ['year,sdy,time', '2012,060,03:04:05', '03:04:05.000'],
    ['Year,Month,Day,Hour,Minute', '2012,2,29,3,4', '03:04:00.000'],
    ['date,hour', '20120229,3', '03:00:00.000'],
    ['year,sdy', '2012,60', '00:00:00.000'],
    ['date', '20120229', '00:00:00.000'],
    ['time', '03:04:05', '03:04:05.000'],
    ['depth', '0', '22:00:00.000'],
  ])('takes its time from %s', async (fields, cells, clock) => {
    const [row] = await read(
      seabass(
        `start_date=20120229 start_time=22:00:00[GMT] delimiter=comma missing=-999 fields=${fields},Rrs443`,
        `${cells},0.004`,
      ),
    );
    expect([row.time, row.row_flags]).toEqual([
      `2012-02-29T${clock}Z`,
      clock.startsWith('00') ? 8 : 0,
    ]);
  });

  test('drops every sentinel, by value, and never gives 1 for a missing Lw over a missing Es', async () => {
    const header =
      'missing=-99 below_detection_limit=-88 above_detection_limit=777 delimiter=tab fields=lat,Lw443,Es443,Es443_sd, units=degrees,uW/cm^2/nm/sr,W/m^2/nm,none';
    const rows = [
      '1 0.5 1.25 3',
      '2 -99.0000 -99 3',
      '3 -9999 -9999 3',
      '4 -88 1 3',
      '5 777 1 3',
      '6 0.5 0 3',
      '7  1.25 3',
      '8 9999 9999 3',
    ].map((row) => row.replaceAll(' ', '\t'));
    const found = await read(
      seabass(header, ...rows).replace('/end_header', '!/missing=0.5\n/END_HEADER@'),
    );
    expect(found.map(({ lat, Rrs_443 }) => [lat, Rrs_443])).toEqual([
      [1, 0.004],
      ...[2, 3, 4, 5, 6, 7, 8].map((lat) => [lat, NaN]),
    ]);
  });

  test('with a row for each wavelength is one spectrum, at the time and place of its header', async () => {
    const header =
      'station=BATS start_date=20120229 start_time=15:00:00[GMT] north_latitude=31.7[DEG] south_latitude=31.7[DEG] east_longitude=-64.2[DEG] west_longitude=-64.2[DEG] missing=-999 delimiter=space fields=wavelength,Rrs,Rrs_sd units=nm,1/sr,1/sr';
    expect(
      await read(seabass(header, ' 443  0.006 0.1', '412.5 0.008 0.2', '555 -999 0.3')),
    ).toMatchObject([
      {
        station: 'BATS',
        time: '2012-02-29T15:00:00.000Z',
        lat: 31.7,
        lon: -64.2,
        'Rrs_412.5': 0.008,
        Rrs_443: 0.006,
        Rrs_555: NaN,
        Rrs_sd_443: 0.1,
      },
    ]);
    expect(
      await read('station,wavelength,lw,es\na,443,0.5,100\nb,443,0.3,100\na,555,0.2,100'),
    ).toMatchObject([
      { station: 'a', Rrs_443: 0.005, Rrs_555: 0.002 },
      { station: 'b', Rrs_443: 0.003, Rrs_555: NaN },
    ]);
  });
});

describe('a simulated file in the layout of MOBY gold', () => {
  const described = [
    'Year',
    'Day of year',
    'GMT hour',
    'Observation',
    'Deployment',
    'Latitide (DD.MMmm)',
    'Longitide (DD.MMmm)',
    'Status',
    ...[
      [3, 650],
      [9, 443],
      [8, 412],
      [13, 650],
    ].map(([band, nm]) => `MERSI Lwn2 Band ${band} ${nm} nm (µW/cm²/sr)`),
  ];
  const moby = (afterMark) =>
    [
      'File: SIMULATED.MAT',
      '12 Variables, 2 Data Points',
      'FhdS 1: MOBY241',
      '## simulated',
      '------',
      ...described.map((text, i) => `DscS ${i + 1}: ${text}`),
      `Xdat:${afterMark}Year, JDay, GMTTime, ObsDate,Deploy, Lat, Long, ?Data, Lwn2B3, Lwn2B9, Lwn2B8, Lwn2B13`,
      '2008, 236, 0.25,080823.0015, 241, 20.4858, -157.1173, 1, 0.5, 1.9, 2.0, 0.02',
      '2008, 237, 20.5,080824.2030, 241, 20.4858, -157.1173, 2, 0.5, NaN, -999, 0.02',
    ].join('\n');

  test.each([
    [' ', 'latin1'],
    ['\n', 'utf8'],
  ])('has its position in degrees and minutes (%j, %s)', async (afterMark, encoding) => {
    const rows = await read(Buffer.from(moby(afterMark), encoding));
    // NASA's band-averaged F0 from the same solar spectrum is 171.2 at 412 nm and 188.8 at 443 nm.
    expect(rows).toMatchObject([
      {
        time: '2008-08-23T00:15:00.000Z',
        lat: expect.closeTo(20.8097, 4),
        lon: expect.closeTo(-157.1955, 4),
        obsdate: '080823.0015',
        Rrs_412: expect.closeTo(2 / 171.2, 4),
        Rrs_443: expect.closeTo(1.9 / 188.8, 4),
        Rrs_650: expect.closeTo(0.00013, 5),
      },
      { time: '2008-08-24T20:30:00.000Z', moby_status: 2, Rrs_412: NaN, Rrs_443: NaN },
    ]);
  });
});

test.each(
  [
    ['', 'it is empty'],
    [lines[0], 'a header but no rows'],
    ['a b\n1 2', 'no reflectance columns'],
    [
      CLEAN.replace('Rrs443', 'Rrs443 (%)'),
      'the units of Rrs443 (%) are "%", and reflectance must be in sr-1',
    ],
    [CLEAN.replaceAll('0.00', '0.'), 'cannot be in units of sr-1'],
    [seabass('fields=Lw443,Es443 units=counts,counts', '1,200'), 'the units of Lw443 are "counts"'],
    ['/begin_header\n/fields=lat', 'no /end_header'],
    [seabass('missing=-999', '1,2'), 'no /fields'],
    ['wavelength,Rrs\n443,0.004\n443,0.005', 'line 3 repeats 443 nm'],
    ['wavelength,Rrs\n0.443,0.004', 'cannot be nm'],
    [gzipSync(CLEAN).subarray(0, 60), 'cut short'],
    ['PK\x03\x04', 'Save the sheet as CSV'],
    ['<!DOCTYPE html>', 'a web page'],
    ['ARROW1\0\0broken', 'cannot be read'],
    [Buffer.alloc(2000), 'not text'],
    [`${lines[0]}\n${'9'.repeat(2 ** 21)}`, 'more than 1,048,576 characters in a line'],
    [`${'lat,'.repeat(10_001)}\n1`, 'more than 10,000 columns'],
    [`lat,lon\n${'1,2\n'.repeat(200_001)}`, 'more than 200,000 stations'],
    [
      Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20, '\n')))),
      'expands more than 200 times',
    ],
  ].map(([contents, cause]) => [cause, contents]),
)('a refusal names the file and says: %s', async (cause, contents) => {
  const path = save(contents);
  const error = await load(path).catch((thrown) => thrown);
  expect([error.name, error.message?.startsWith(`${path}: `), error.message]).toEqual([
    'InputError',
    true,
    expect.stringContaining(cause),
  ]);
});

test('a file past the limit is refused by its size alone', async () => {
  const path = save(CLEAN);
  truncateSync(path, 2 ** 32 + 1);
  await expect(load(path)).rejects.toThrow('limit of 4 GiB');
  await expect(load(folder)).rejects.toThrow('a folder');
});

test('a URL is followed and unzipped, and its query stays out of messages', async () => {
  const server = createServer(({ url }, response) => {
    if (url.startsWith('/moved')) response.writeHead(302, { location: '/cruise' }).end();
    else response.writeHead(url === '/cruise' ? 200 : 404).end(gzipSync(CLEAN));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  try {
    expect(rowsOf((await load(`${origin}/moved`)).frame)).toEqual(await read(CLEAN));
    await expect(load(`${origin}/gone?key=secret`)).rejects.toThrow(
      `${origin}/gone: the server answered with status 404`,
    );
  } finally {
    server.close().closeAllConnections();
  }
});

test('--where compares text, numbers and times', async () => {
  const chosen = async (...tests) =>
    (await read(CLEAN, { where: tests.map(parseCondition) })).map(({ station }) => station);
  expect([
    await chosen('Remark=CALM'),
    await chosen('lat<10', 'rrs443>0'),
    await chosen('time>=2007-06-01'),
  ]).toEqual([['Baía 1'], ['B3'], ['B3']]);
  await expect(chosen('ship=x')).rejects.toThrow('no column "ship"');
  await expect(chosen('remark=rough')).rejects.toThrow('none of its 3 rows');
});

describe('properties', () => {
  const hostile = fc
    .oneof(
      fc.string({ unit: fc.constantFrom(...'=+-@\'",; \t\n#!a1é字') }),
      fc.constantFrom('=1+1', '@SUM(A1)', '-2+3', "'=x", '=HYPERLINK("a","b")'),
    )
    .map((text) => text.trim());
  const station = fc.record({
    name: hostile,
    time: fc.integer({ min: 3e8, max: 2e9 }),
    lat: fc.double({ min: -90, max: 90, noNaN: true }),
    Rrs: fc.option(fc.double({ min: 1e-6, max: 0.05, noNaN: true }), { nil: NaN }),
  });
  const frameOf = (stations) => {
    const numbers = (pick) => Float64Array.from(stations, pick);
    return [
      textColumn(
        'station',
        stations.map(({ name }) => name),
      ),
      { name: 'time', type: 'time', cells: numbers(({ time }) => 1000 * time) },
      numberColumn(
        'lat',
        numbers(({ lat }) => lat + 0),
        'degrees_north',
      ),
      numberColumn(
        'Rrs_443',
        numbers(({ Rrs }) => Rrs),
        'sr-1',
      ),
    ];
  };

  test.each(['csv', 'tsv', 'arrow', 'parquet', 'sb'])(
    'what is written as .%s reads back, and no cell of text is a formula',
    (extension) =>
      fc.assert(
        fc.asyncProperty(fc.array(station, { minLength: 1, maxLength: 6 }), async (stations) => {
          const [frame, path] = [frameOf(stations), join(folder, `written.${extension}`)];
          await writeTable(path, [{ frame }, { frame }]);
          const expected = rowsOf(extension === 'sb' ? frame.slice(1) : frame);
          expect(rowsOf((await load(path)).frame)).toMatchObject([...expected, ...expected]);
          expect(rowsOf(decodeFrame(encodeFrame(frame)))).toEqual(rowsOf(frame));
          if (extension === 'arrow' || extension === 'parquet') return;
          const cells = parse(readFileSync(path), {
            delimiter: extension === 'tsv' ? '\t' : ',',
            relax_column_count: true,
          }).flat();
          expect(
            cells.filter((cell) => /^\s*[=+@-]/.test(cell) && Number.isNaN(Number(cell))),
          ).toEqual([]);
        }),
        { ...SEEDED, numRuns: 80 },
      ),
  );

  test('a damaged file of any format is read or refused, and never crashes', async () => {
    const arrow = encodeFrame((await load(save(CLEAN))).frame);
    const samples = [
      CLEAN,
      seabass(
        'delimiter=space fields=date,time,wavelength,Rrs',
        '20120229 03:04:05 443 0.004',
        '20120229 03:04:05 555 0.002',
      ),
      'DscS 9: 443 nm\nXdat: Year,JDay,GMTTime,ObsDate,Deploy,Lat,Long,?Data,Lwn2B9\n2008,236,0.2,1,2,20.4,-157.1,1,1.9',
      'id,a,b\nlat,1,2\nRrs412,0.01,0.01\nRrs443,0.01,0.01\nRrs555,0.01,0.01',
      arrow,
    ];
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.oneof(
        fc.uint8Array({ maxLength: 3 }),
        fc.constantFrom(...',"\n/=-9 ').map((text) => Buffer.from(text)),
      ),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...samples),
        fc.array(edit, { minLength: 1, maxLength: 4 }),
        async (sample, edits) => {
          const bytes = edits.reduce(
            (old, [at, cut, added]) =>
              Buffer.concat([
                old.subarray(0, at % old.length),
                added,
                old.subarray((at % old.length) + (sample === arrow ? added.length : cut)),
              ]),
            Buffer.from(sample),
          );
          const outcome = await load(save(bytes, 'damaged')).then(
            ({ frame }) => new Set(frame.map(({ cells }) => cells.length)).size,
            (error) => (error.name === 'InputError' ? 1 : error),
          );
          expect(outcome).toBe(1);
        },
      ),
      { ...SEEDED, numRuns: 600 },
    );
  });

  test('rows and their line numbers survive the seams between the pieces that are read', async () => {
    const text = `station,lat,remark\r\n${Array.from({ length: 30_000 }, (_, i) => `é${i},1,"a\r\n字"\r\n`).join('')}`;
    for (const encoding of ['utf8', 'utf16le']) {
      const { frame } = await load(save(Buffer.from(text, encoding)));
      expect([
        new Set(textsIn(frame, 'remark')),
        textsIn(frame, 'station').filter((name, i) => name === `é${i}`).length,
        numbersIn(frame, 'source_line').at(-1),
      ]).toEqual([new Set(['a\n字']), 30_000, 60_000]);
    }
  });

  test('a write that fails leaves the older file, and nothing else', async () => {
    const own = join(folder, 'failing');
    await writeTable(join(own, 'out.csv'), [{ frame: [textColumn('a', ['old'])] }]);
    function* failing() {
      yield { frame: [textColumn('a', ['new'])] };
      throw new Error('no more');
    }
    await expect(writeTable(join(own, 'out.csv'), failing())).rejects.toThrow('no more');
    expect([readdirSync(own), readFileSync(join(own, 'out.csv'), 'utf8')]).toEqual([
      ['out.csv'],
      'a\nold\n',
    ]);
  });
});

describeWith('python')('Arrow', () => {
  test('from pandas reads like the CSV, compressed or not', async () => {
    for (const path of python('tables.py', { csv: save(CLEAN), stem: join(folder, 'pandas') }))
      expect(await read(readFileSync(path))).toEqual(await read(CLEAN));
  });

  test.each(['arrow', 'parquet'])(
    'as .%s has one schema in pyarrow, with nulls, times, units and a version',
    async (extension) => {
      const [{ frame }, path] = [await load(save(CLEAN)), join(folder, `standard.${extension}`)];
      await writeTable(path, [{ frame }, { frame }]);
      const { types, units, rows, version } = python('tables.py', { path });
      expect([version, units, rows.length, types]).toMatchObject([
        '1',
        { lat: 'degrees_north', Rrs_443: 'sr-1' },
        6,
        { station: 'string', time: 'timestamp[ms, tz=UTC]', row_flags: 'int64', Rrs_443: 'double' },
      ]);
      expect(rows[4]).toMatchObject({
        time: '2007-05-03T09:05:30+00:00',
        lat: -27.125,
        Rrs_443: null,
        remark: null,
      });
    },
  );
});

describeWith('data')('the real files', () => {
  const WITH_REFLECTANCE = {
    'nomad_seabass_v2.a_2008200.txt.gz': 4457,
    'nomad_seawifs_v2.a2_2008200.txt': 496,
    'HyperSAS_20160520_074250_L2_Rrs_R0.sb': 1,
    'SeaWiFS_rrs_seabass.csv': 3635,
    'COPS_db.csv': 62,
    'LS2_DS3.tab': 244,
    'missouri_rrs.csv': 22,
    'sopace_rrs.csv': 1677,
  };

  test('all load with no bad row, and those with reflectance have the rows that their sources state', async () => {
    const found = {};
    for (const path of referenceFiles('insitu', /\./)) {
      const { frame, summary } = await load(path);
      expect([path, summary.badRows]).toEqual([path, 0]);
      if (spectraIn(frame, 'Rrs').bandsNm.length > 0) found[basename(path)] = summary.rows;
    }
    expect(found).toEqual(WITH_REFLECTANCE);
  });

  test('NOMAD has 4,418 distinct stations, and 4,251 rows with its four main bands', async () => {
    const { frame, summary } = await load(
      reference('insitu/nomad/nomad_seabass_v2.a_2008200.txt.gz'),
    );
    const rows = rowsOf(frame);
    const has = (row, ...bands) => bands.some((nm) => !Number.isNaN(row[`Rrs_${nm}`]));
    expect([
      summary.format,
      summary.stations,
      new Set(rows.map(({ station }) => station)).size,
    ]).toEqual(['nomad', 4418, 4418]);
    expect(
      rows.filter(
        (row) => has(row, 411) && has(row, 443) && has(row, 489) && has(row, 550, 555, 560, 565),
      ),
    ).toHaveLength(4251);
    expect(
      spectraIn(frame, 'Rrs')
        .values.flatMap((band) => [...band])
        .filter((value) => value > 1 / Math.PI),
    ).toEqual([]);
  });

  test("the validation export's 585 MOBY rows are off Lanai", async () => {
    const rows = rowsOf(
      (
        await load(reference('insitu/seabass/SeaWiFS_rrs_seabass.csv'), {
          where: [parseCondition('insitu_data_source=moby')],
        })
      ).frame,
    );
    expect(
      rows.filter(({ lat, lon }) => Math.hypot(lat - 20.825, lon + 157.196) < 0.25),
    ).toHaveLength(585);
  });

  test.each([
    ['chl-AL9807.sb', { time: '1998-06-04T15:45:00.000Z', lat: 41.0915, chlor_a: 1.7352 }],
    ['73414bf657_WS16074_HPLC.sb', { station: 'MR', lat: 25.01, lon: -80.38, row_flags: 8 }],
    ['PVST_VDIUP_Ancillary_20250409.sb', { time: '2025-04-09T00:00:00.000Z', station: 'ASIT' }],
    ['HyperSAS_20160520_074250_L2_Rrs_R0.sb', { cloud: NaN, sza: 59.4, 'Rrs_353.2': 0.002529 }],
    ['682bc9fe5b_Tara_ACS_apcp2011_351ap.sb', { 'ap_400.7': 0.0183, depth: 1.5 }],
    ['water_coef.txt', { wavelength: 200, aw: 3.07 }],
  ])('%s starts as its text does', async (name, first) =>
    expect(rowsOf((await load(reference(`insitu/seabass/${name}`))).frame)[0]).toMatchObject(first),
  );
});
