// A day of full-size Level-2 granules against peer B, on the same files.
// NEARBLUE_BENCH_GRANULES makes a quick trial of it.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import type { Product } from './global-ours';
import { agrees } from './global-peers';
import { inputFolder, paceDays } from './input';
import { binningSeconds } from './level2-stage';
import { measure, measureNearblue, show, showStages } from './measure';
import { peersPython, pythonFile } from './python';
import { tableOf } from './targets';

const GRANULES_A_DAY = 144;
/** The granules start on the middle day, and some belong to the data day before or after. */
const JOB =
  'reprocess --json --sensor modis-aqua --period 2024-06-01..2024-06-03 --products reflectance';

/** Their folder. Only a whole day is kept for the next run. */
async function makeGranules(scratch: string, python: string, count: number): Promise<string> {
  const folder = count < GRANULES_A_DAY ? join(scratch, 'few') : inputFolder(scratch, 'level2');
  const done = join(folder, 'done');
  if (existsSync(done)) return folder;
  await mkdir(folder, { recursive: true });
  execFileSync(python, [pythonFile('make_level2.py'), paceDays(), folder, String(count)], {
    stdio: 'inherit',
  });
  await writeFile(done, '');
  return folder;
}

/** A missed target is only reported. Disagreement fails the command, once the other parts have run. */
export async function benchLevel2(scratch: string): Promise<void> {
  const count = Number(process.env.NEARBLUE_BENCH_GRANULES ?? GRANULES_A_DAY);
  if (!(Number.isInteger(count) && count > 0 && count <= GRANULES_A_DAY))
    throw new InputError(
      `NEARBLUE_BENCH_GRANULES must be a whole number, from 1 to ${GRANULES_A_DAY}.`,
    );
  const python = peersPython();
  const source = await makeGranules(scratch, python, count);
  console.log(`Simulated Level-2 granules of MODIS-Aqua at 4 km: ${count}`);
  // So that no run pays for fetching Temporal, or for a cold disk.
  await measureNearblue(['setup']);
  for (const name of await readdir(source)) await readFile(join(source, name));

  const work = join(scratch, 'level2');
  const into = (store: string) => [
    ...JOB.split(' '),
    '--source',
    source,
    '--store',
    join(work, store),
  ];
  const ours = show('nearblue', await measureNearblue(into('whole')));
  const binning = await binningSeconds(into('stage'), join(work, 'temporal'));
  showStages({ 'binning, in a second run': binning });

  const peerFolder = join(work, 'peer');
  const peer = await measure([python, pythonFile('peer_b_level2.py'), source, peerFolder]);
  const peerBinning = Number(show('Peer B', peer).stdout);
  showStages({ binning: peerBinning });
  const { products } = JSON.parse(ours.stdout) as { products: Product[] };
  const agreed = await agrees(python, peerFolder, products);
  await rm(work, { recursive: true, maxRetries: 5 });

  const ratios = {
    "Level 2: peer B's time over ours": peer.seconds / ours.seconds,
    'The same for the binning alone': peerBinning / binning,
  };
  const table = tableOf(
    Object.entries(ratios).map(([name, measured]) => ({
      name,
      measured,
      goal: ['at least', 2],
      unit: '×',
    })),
  );
  console.log(`\n${table}\n`);
  if (agreed) return;
  console.error('Peer B disagrees with our Level-2 composite.');
  process.exitCode = 1;
}
