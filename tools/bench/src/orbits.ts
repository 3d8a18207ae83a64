// Times `toa-colour` on one made-up orbit of each spectrometer at its real size, all of it clear sea.
// netCDF4 writes the files, since they outgrow h5wasm's memory. They need about 6 GB.
import { execFileSync } from 'node:child_process';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { assetPath } from '@nearblue/core/assets';
import { dayOf } from '@nearblue/core/periods';
import { orbitsOn, simulatorTasks } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { formatBytes } from '@nearblue/core/text';
import { timeCommand } from './command';

const ORBITS = [
  { sensor: 'tropomi', lines: 4172, pixels: 450, start: [-60, 175], step: [0.027, 0.04] },
  { sensor: 'omi', lines: 1644, pixels: 60, start: [-60, 175], step: [0.068, 0.3] },
  { sensor: 'pace-oci', lines: 1710, pixels: 1272, start: [-10, 175], step: [0.011, 0.018] },
];

const run = (...args: string[]) =>
  execFileSync(process.execPath, [assetPath('dist/cli.js'), ...args], { stdio: 'pipe' }).toString();

/** A model of any skill takes as long to run. */
async function promoteAnyModel(scratch: string, sensor: string, store: string): Promise<string> {
  const small = await createStore(join(scratch, 'small'));
  for (const day of [dayOf(2020, 9, 15), dayOf(2020, 11, 15)]) {
    await simulatorTasks.simulateStandard(small, { first: day, last: day });
    for (const orbit of orbitsOn(day)) await simulatorTasks.simulateOrbit(small, { sensor, orbit });
  }
  const day = dayOf(2020, 10, 14);
  await simulatorTasks.simulateStandard(small, { first: day, last: day });
  const source = `--source=${small.locate('simulated')}`;
  const flags = [
    `--sensor=${sensor}`,
    '--period=2020-09..2020-11',
    '--resolution=1deg',
    '--epochs=5',
  ];
  const { id } = JSON.parse(run('train', 'toa-colour', ...flags, source, store, '--json')) as {
    id: string;
  };
  run('models', 'promote', id, store);
  return source;
}

export async function benchOrbits(scratch: string): Promise<void> {
  const python = process.env.NEARBLUE_PYTHON ?? assetPath('.venv/bin/python');
  for (const orbit of ORBITS) {
    const { sensor, lines, pixels } = orbit;
    const [folder, store] = [join(scratch, sensor), `--store=${join(scratch, 'orbit-store')}`];
    const source = await promoteAnyModel(scratch, sensor, store);
    await mkdir(folder);
    execFileSync(python, [assetPath('tools/testing/python/write_orbits.py')], {
      input: JSON.stringify({ ...orbit, folder }),
    });
    const sizes = await Promise.all(
      (await readdir(folder)).map(async (name) => (await stat(join(folder, name))).size),
    );
    const size = formatBytes(sizes.reduce((sum, bytes) => sum + bytes));
    timeCommand(
      `${sensor}, ${lines} x ${pixels} pixels in ${size}, to a global day at 4km on one thread`,
      [
        'reprocess',
        '--products=toa-colour',
        `--sensor=${sensor}`,
        '--period=2020-10-14',
        `--radiances=${folder}`,
        '--threads=1',
        source,
        store,
      ],
    );
    await rm(folder, { recursive: true });
  }
}
