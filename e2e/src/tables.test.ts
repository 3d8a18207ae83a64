// What only the built command shows of tables: its flags, its messages and its bundled readers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { readCsv, succeed } from './cli';
import { swath } from './granules';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
function save(name, ...lines) {
  const path = join(scratch(), name);
  writeFileSync(path, lines.join('\n'));
  return path;
}

test('a local time matches the station that the satellite saw, and not one four hours later', async () => {
  const [source, out] = [scratch(), join(scratch(), 'matchups.csv')];
  await swath(source, '2010-07-03T17:00');
  const insitu = save(
    'cruise.csv',
    'station,Date,Time (EDT),lat,lon',
    'overpass,2010-07-03,13:00,21.6,-58.4',
    'later,2010-07-03,17:00,21.6,-58.4',
  );
  const { stderr } = await succeed('matchup', {
    sensor: 'modis-aqua',
    store: scratch(),
    source,
    insitu,
    out,
  });
  expect(readCsv(out).map((row) => [row.time, row.matchup_status === 'matched'])).toEqual([
    ['2010-07-03T17:00:00Z', true],
    ['2010-07-03T21:00:00Z', false],
  ]);
  expect(stderr).toContain('time from Date + Time (EDT) in UTC-4; position from lat, lon.');
  expect(stderr).toMatch(/warning: .*no reflectance was found/);
});

test('columns and a zone are taken from flags, or from the settings file', async () => {
  const files = [save('odd.csv', 'Wann,Y,X,B2', '2019-07-16 16:35,41.325,-70.5675,0.0052')];
  const config = save(
    'settings.yaml',
    'time-zone: Europe/Berlin',
    'column: { time: Wann, lat: Y, lon: X, Rrs_443: B2 }',
  );
  const flags = { 'time-zone': 'UTC+2', column: ['time=Wann', 'lat=Y', 'lon=X', 'Rrs_443=B2'] };
  for (const hints of [flags, { config }]) {
    const out = join(scratch(), 'out.csv');
    await succeed('convert', { files, out, ...hints });
    expect(readCsv(out)).toMatchObject([
      { time: '2019-07-16T14:35:00Z', lat: '41.325', lon: '-70.5675', Rrs_443: '0.0052' },
    ]);
  }
});

describeWith('python')('the bundled libraries', () => {
  test('read a workbook, and write and read Parquet', async () => {
    const folder = scratch();
    python('write_tables.py', { folder });
    const [parquet, out] = ['out.parquet', 'out.csv'].map((name) => join(folder, name));
    await succeed('convert', {
      files: [join(folder, 'same-sheets.xlsx')],
      sheet: 'August',
      out: parquet,
    });
    await succeed('convert', { files: [parquet], out });
    expect(readCsv(out)).toMatchObject([
      { station: 'A2', time: '2019-07-17T02:10:00Z', Rrs_443: '0.0061' },
    ]);
  });
});
