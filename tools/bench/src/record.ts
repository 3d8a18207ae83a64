// A record of 29 years of months from three sensors, in a box of 10 x 10 degrees at 4 km.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatBytes } from '@nearblue/core/text';
import type { RecordResult } from '@nearblue/jobs';
import { writeDecades, type Decades } from '@nearblue/simulator';
import { STORE_FOLDERS, storeAt } from '@nearblue/store';
import { inputFolder } from './input';
import { measureNearblue, show } from './measure';
import { peersPython, pythonFile } from './python';
import { tableOf } from './targets';

const [FIRST, LAST, NEXT] = ['1997-09', '2026-08', '2026-09'];
const ARCHIVE: Decades = {
  ...{
    resolution: '4km',
    bbox: [-70, 27, -60, 37],
    months: `${FIRST}..${NEXT}`,
    trend: 0.03,
    seed: 1,
    filePerBand: true,
  },
  sensors: [
    { sensor: 'seawifs', months: `${FIRST}..2010-12`, error: 1 },
    { sensor: 'modis-aqua', months: `2002-07..${NEXT}`, error: 0 },
    { sensor: 'viirs-snpp', months: `2012-01..${NEXT}`, error: 1 },
  ],
};

async function bytesSince(location: string, sinceMs: number): Promise<number> {
  const store = await storeAt(location);
  const members = await Promise.all(
    STORE_FOLDERS.filter((name) => name !== 'temporal').map((name) => store.survey(name)),
  );
  return members
    .flat()
    .reduce((sum, { size, modifiedMs }) => sum + (modifiedMs > sinceMs ? size : 0), 0);
}

export async function benchRecord(scratch: string): Promise<void> {
  const source = inputFolder(scratch, 'record');
  if (!existsSync(source)) {
    await writeDecades(`${source}.part`, ARCHIVE, (month) => month !== NEXT);
    await rename(`${source}.part`, source);
  }
  await measureNearblue(['setup']);
  const flags = [
    '--sensors',
    ARCHIVE.sensors.map(({ sensor }) => sensor).join(),
    '--source',
    source,
    '--bbox',
    ARCHIVE.bbox.join(),
  ];
  async function run(label: string, name: string, period: string) {
    const [store, startMs] = [join(scratch, name), Date.now()];
    const measured = show(
      label,
      await measureNearblue([
        'record',
        'box',
        ...flags,
        '--period',
        period,
        '--store',
        store,
        '--json',
      ]),
    );
    const stages = measured.said.flatMap(({ seconds, line }) =>
      line.includes('box: ') ? `${line.split('box: ')[1]} from ${seconds.toFixed(1)} s` : [],
    );
    console.log(`  ${stages.join(', ')}; ${formatBytes(await bytesSince(store, startMs))} written`);
    return { ...measured, ...(JSON.parse(measured.stdout) as RecordResult) };
  }

  const whole = await run('29 years', 'whole', `${FIRST}..${LAST}`);
  await writeDecades(join(source, 'next'), ARCHIVE, (month) => month === NEXT);
  const next = await run('One more month', 'whole', `${FIRST}..${NEXT}`).finally(() =>
    rm(join(source, 'next'), { recursive: true }),
  );
  if (next.periods.built !== 1)
    throw new Error(`One more month built ${next.periods.built} periods.`);
  show('Its trend', await measureNearblue(['trend', 'box', '--store', join(scratch, 'whole')]));
  const path = whole.products.find(({ product }) => product === 'attenuation')?.path ?? '';
  const [series, map] = JSON.parse(
    execFileSync(peersPython(), [pythonFile('read_record.py'), path], { encoding: 'utf8' }),
  ) as number[];
  const tenth = await run('35 months', 'tenth', '2009-06..2012-04');
  const table = tableOf([
    { name: '29 years', measured: whole.seconds, goal: ['under', 300], unit: ' s' },
    { name: 'Peak memory', measured: whole.peakBytes / 1e9, goal: ['under', 2], unit: ' GB' },
    {
      name: 'Memory for ten times the years',
      measured: whole.peakBytes / tenth.peakBytes,
      goal: ['at most', 1],
      unit: '×',
    },
    { name: 'One more month', measured: next.seconds, goal: ['under', 15], unit: ' s' },
    { name: "A cell's series, from xarray", measured: series, goal: ['under', 1], unit: ' s' },
    { name: "A month's map, from xarray", measured: map, goal: ['under', 1], unit: ' s' },
  ]);
  console.log(`\n${table}\n`);
}
