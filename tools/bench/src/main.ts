// Runs the benchmarks that the arguments name: by default the main ones, and with `all` every one.
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { choose } from '@nearblue/core/errors';
import { benchBoxes } from './boxes';
import { benchComposites } from './composites';
import { benchConsole, benchOverview } from './console';
import { benchGlobal, benchMonthly, benchPeerA } from './global';
import { benchLevel2, benchScene } from './level2';
import { benchLight } from './light';
import { benchModels } from './models';
import { benchOrbits } from './orbits';
import { benchRecord } from './record';
import { benchSeason } from './season';
import { benchStations } from './stations';
import { benchStatus } from './status';

const BENCHMARKS = {
  global: benchGlobal,
  monthly: benchMonthly,
  boxes: benchBoxes,
  'peer-a': benchPeerA,
  level2: benchLevel2,
  scene: benchScene,
  composites: benchComposites,
  stations: benchStations,
  models: benchModels,
  light: benchLight,
  orbits: benchOrbits,
  record: benchRecord,
  season: benchSeason,
  status: benchStatus,
  console: benchConsole,
  overview: benchOverview,
};
const all = Object.keys(BENCHMARKS) as (keyof typeof BENCHMARKS)[];
const MAIN: typeof all = ['global', 'monthly', 'level2', 'scene', 'boxes'];
const named = process.argv
  .slice(2)
  .map((name) => choose('benchmark', name, [...all, 'all' as const]))
  .flatMap((name) => (name === 'all' ? all : [name]));

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node.js ${process.versions.node}`);
const scratch = await mkdtemp(join(tmpdir(), 'nearblue-bench-'));
try {
  for (const name of named.length > 0 ? named : MAIN) await BENCHMARKS[name](scratch);
} finally {
  await rm(scratch, { recursive: true, force: true });
}
