// Runs the benchmarks that the arguments name, or all of them.
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { choose } from '@nearblue/errors';
import { benchComposites } from './composites';
import { benchConsole } from './console';
import { benchLight } from './light';
import { benchModels } from './models';
import { benchOrbits } from './orbits';
import { benchSeason } from './season';
import { benchStations } from './stations';
import { benchStatus } from './status';

const BENCHMARKS = {
  composites: benchComposites,
  stations: benchStations,
  models: benchModels,
  light: benchLight,
  orbits: benchOrbits,
  season: benchSeason,
  status: benchStatus,
  console: benchConsole,
};
const all = Object.keys(BENCHMARKS) as (keyof typeof BENCHMARKS)[];
const named = process.argv.slice(2).map((name) => choose('benchmark', name, all));

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node.js ${process.versions.node}`);
const scratch = await mkdtemp(join(tmpdir(), 'nearblue-bench-'));
try {
  for (const name of named.length > 0 ? named : all) await BENCHMARKS[name](scratch);
} finally {
  await rm(scratch, { recursive: true, force: true });
}
