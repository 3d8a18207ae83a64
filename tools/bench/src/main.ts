// Times the two read paths on real files, and whole runs on simulated ones.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { assetPath, referencePath } from '@nearblue/assets';
import type { Resolution } from '@nearblue/grid';
import { withNetcdf, type ReadPath } from '@nearblue/netcdf';
import { dayOf } from '@nearblue/periods';
import { bandName, findSensor } from '@nearblue/sensors';
import { archiveFolder, packRrs, simulatorTasks, writeSwath } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { seededRandom } from '@nearblue/synthesis';

const SENSOR = findSensor('viirs-snpp');
const REAL_FILES = {
  poc: 'satellite/l3m/A2016241.L3m_DAY_POC_poc_4km.nc',
  chlor_a: 'satellite/l3m/pace_chl_daily/PACE_OCI.20240601.L3m.DAY.CHL.V2_0.chlor_a.0p1deg.NRT.nc',
};
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

async function bestReadMs(path: string, variable: string, readPath: ReadPath): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < 7; i++) {
    const start = performance.now();
    await withNetcdf(path, (file) => file.variable(variable)?.read(), readPath);
    times.push(performance.now() - start);
  }
  return Math.round(Math.min(...times));
}

function timeRun(label: string, store: string, source: string): void {
  const args = [
    'reprocess',
    '--sensor',
    SENSOR.id,
    '--period',
    '2012-OND',
    '--store',
    store,
    '--source',
    source,
  ];
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, assetPath('dist/cli.js'), ...args],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  const peakKib = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, kib]) => Number(kib)));
  console.log(
    `${label}: ${((performance.now() - start) / 1000).toFixed(1)} s, ${(peakKib / 2 ** 20).toFixed(2)} GiB`,
  );
}

async function mappedDays(folder: string, resolution: Resolution, days: number): Promise<string> {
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

/** Swaths the size of a MODIS granule, side by side, with a third of their pixels clear. */
async function swaths(folder: string, count: number): Promise<string> {
  const [lines, pixels, cloud] = [2030, 1354, 1 << 9];
  const { uniform } = seededRandom(1);
  const each = (value: (line: number, pixel: number) => number) =>
    Float32Array.from({ length: lines * pixels }, (_, i) =>
      value(Math.floor(i / pixels), i % pixels),
    );
  const flags = Int32Array.from(
    each((line, pixel) => (Math.sin(line / 90) * Math.sin(pixel / 70) > 0.2 ? 0 : cloud)),
  );
  const band = (nm: number) =>
    Int16Array.from(flags, (flag) =>
      packRrs(flag ? NaN : 0.01 * Math.exp((410 - nm) / 75) + 1e-4 * uniform()),
    );
  const bands = Object.fromEntries(SENSOR.bandsNm.map((nm) => [bandName(nm), band(nm)]));
  await mkdir(folder);
  for (let i = 0; i < count; i++) {
    const lat = each((line, pixel) => -50 + 18 * (i % 5) + 0.009 * line + 0.002 * pixel);
    const lon = each((line, pixel) => -160 + 24 * Math.floor(i / 5) + 0.016 * pixel - 0.002 * line);
    const startMs = Date.UTC(2012, 9, 5, 12, 6 * i);
    await writeSwath(join(folder, `${i}.nc`), {
      sensor: SENSOR,
      startMs,
      pixels,
      lat,
      lon,
      flags,
      bands,
    });
  }
  return folder;
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node.js ${process.versions.node}`);
for (const [variable, file] of Object.entries(REAL_FILES)) {
  const path = referencePath(file);
  if (!existsSync(path)) console.log(`skipped: no ${path}`);
  else
    console.log(
      `${file}: tuned ${await bestReadMs(path, variable, 'tuned')} ms, h5wasm ${await bestReadMs(path, variable, 'h5wasm')} ms`,
    );
}
const scratch = await mkdtemp(join(tmpdir(), 'nearblue-bench-'));
try {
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
} finally {
  await rm(scratch, { recursive: true, force: true });
}
