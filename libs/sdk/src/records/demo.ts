// `demo --record`: a small simulated record, its trend and a site's series.
import { existsSync } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { writeDecades, type Decades } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import type { Options } from '../caller';
import { storeOf } from '../options/values';
import { answer } from '../outcome';
import { extract } from './extract';
import { record } from './record';
import { trend } from './trend';

const NAME = 'demo';
const ARCHIVE: Decades = {
  ...{
    resolution: '1deg',
    bbox: [-72, 24, -48, 36],
    months: '2005-01..2016-12',
    trend: 0.06,
    seed: 1,
  },
  sensors: [
    { sensor: 'seawifs', months: '2005-01..2008-12', error: 1 },
    { sensor: 'modis-aqua', months: '2006-01..2014-12', error: 0 },
    { sensor: 'viirs-snpp', months: '2012-01..2016-12', error: 1 },
  ],
};
const SITES = 'station,lat,lon\nBermuda,31.67,-64.17\n';

export async function demoOfRecord(options: Options) {
  if (options.typed?.resolution !== undefined)
    throw new InputError("The demo's record is at 1deg. Leave out --resolution.");
  const local = await createStore((await createStore(storeOf(options))).localFolder);
  const folder = local.locate('simulated/record');
  const [source, points, out] = ['archive', 'sites.csv', 'bermuda.csv'].map((name) =>
    join(folder, name),
  );
  if (!existsSync(source)) {
    options.say(
      `simulating ${ARCHIVE.months} of three sensors, with calibration errors, in ${source}`,
    );
    await writeDecades(`${source}.part`, ARCHIVE);
    await rename(`${source}.part`, source);
  }
  await writeFile(points, SITES);
  const { store, threads, say, sayOnce, show, progress, live, onCancel, signal, log } = options;
  const shared = {
    store,
    threads,
    say,
    sayOnce,
    show,
    progress,
    live,
    onCancel,
    signal,
    log,
    name: NAME,
    worker: true,
  };
  const typed = {
    ...{
      source,
      period: ARCHIVE.months,
      bbox: ARCHIVE.bbox.join(),
      sensors: ARCHIVE.sensors.map(({ sensor }) => sensor).join(),
    },
    products: `attenuation,${options.typed?.products ?? ''}`,
  };
  const made = await record({ ...shared, ...typed, typed });
  const trends = await trend(shared);
  const series = await extract({
    ...shared,
    files: [NAME],
    points,
    out,
    typed: { variables: 'Kd_380,z10_380' },
  });
  return answer(
    { ...made.result, trend: trends.result, series: series.result },
    [
      ...[made, trends].flatMap(({ lines }) => [...lines, '']),
      'The series at Bermuda:',
      ...series.lines,
      '',
      'All of this is SIMULATED: the eastern half has a planted trend, and the western has none.',
    ],
    made.failure,
  );
}
