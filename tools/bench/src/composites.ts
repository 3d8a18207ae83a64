// Times the two read paths on real files, and whole runs on simulated ones.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { referencePath } from '@nearblue/core/assets';
import type { Resolution } from '@nearblue/core/grid';
import { withNetcdf, type ReadPath } from '@nearblue/satellite/netcdf';
import { dayOf } from '@nearblue/core/periods';
import { archiveFolder, simulatorTasks } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { bestMs, timeCommand } from './command';
import { SENSOR, swaths } from './swaths';

const REAL_FILES = {
  poc: 'satellite/l3m/A2016241.L3m_DAY_POC_poc_4km.nc',
  chlor_a: 'satellite/l3m/pace_chl_daily/PACE_OCI.20240601.L3m.DAY.CHL.V2_0.chlor_a.0p1deg.NRT.nc',
};

const bestReadMs = (path: string, variable: string, readPath: ReadPath) =>
  bestMs(7, () => withNetcdf(path, (file) => file.variable(variable)?.read(), readPath));

const timeRun = (label: string, store: string, source: string) =>
  timeCommand(label, [
    'reprocess',
    '--sensor',
    SENSOR.id,
    '--period',
    '2012-OND',
    '--store',
    store,
    '--source',
    source,
  ]);

export async function mappedDays(
  folder: string,
  resolution: Resolution,
  days: number,
): Promise<string> {
  const store = await createStore(folder);
  for (let day = 0; day < days; day++) {
    await simulatorTasks.simulateDay(store, {
      sensor: SENSOR.id,
      resolution,
      day: dayOf(2012, 10, 1 + day),
    });
  }
  return store.locate(archiveFolder(SENSOR.id, resolution));
}

export async function benchComposites(scratch: string): Promise<void> {
  for (const [variable, file] of Object.entries(REAL_FILES)) {
    const path = referencePath(file);
    if (!existsSync(path)) console.log(`skipped: no ${path}`);
    else
      console.log(
        `${file}: tuned ${await bestReadMs(path, variable, 'tuned')} ms, h5wasm ${await bestReadMs(path, variable, 'h5wasm')} ms`,
      );
  }
  for (const [resolution, days] of [
    ['9km', 2],
    ['9km', 20],
    ['4km', 2],
  ] as const) {
    const source = await mappedDays(join(scratch, 'archive'), resolution, days);
    timeRun(
      `${days} simulated global days at ${resolution}`,
      join(scratch, `${resolution}-${days}`),
      source,
    );
  }
  const source = await swaths(join(scratch, 'swaths'), 40);
  timeRun('40 simulated Level-2 granules at 4km', join(scratch, 'l2'), source);
  timeRun('the same again, all reused', join(scratch, 'l2'), source);
}
