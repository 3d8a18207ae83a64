// A day of full-size Level-2 granules against peer B, on the same files.
// NEARBLUE_BENCH_GRANULES makes a quick trial of it.
import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import type { Product } from './global-ours';
import { agrees } from './global-peers';
import { inputFolder, paceDays } from './input';
import { measure, measureNearblue, show, showStages } from './measure';
import { peersPython, pythonFile } from './python';
import { noteAgreement, printMedians } from './targets';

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

  const [store, peerFolder] = ['level2', 'peer'].map((name) => join(scratch, name));
  await printMedians(async (isFirst) => {
    const job = [...JOB.split(' '), '--source', source, '--store', store];
    const ours = show('nearblue', await measureNearblue(job));
    const peer = await measure([python, pythonFile('peer_b_level2.py'), source, peerFolder]);
    showStages({ binning: Number(show('Peer B', peer).stdout) });
    const { products } = JSON.parse(ours.stdout) as { products: Product[] };
    if (isFirst) noteAgreement(await agrees(python, peerFolder, products));
    for (const folder of [store, peerFolder]) await rm(folder, { recursive: true, maxRetries: 5 });
    const measured = peer.seconds / ours.seconds;
    return [
      { name: "Level 2: peer B's time over ours", measured, goal: ['at least', 1.3], unit: '×' },
    ];
  });
}

/** `retrieve` on the day's largest granule, which has the most clear pixels. */
export async function benchScene(scratch: string): Promise<void> {
  const source = await makeGranules(scratch, peersPython(), GRANULES_A_DAY);
  const [granule] = (await readdir(source))
    .map((name) => join(source, name))
    .sort((a, b) => statSync(b).size - statSync(a).size);
  await printMedians(async () => {
    const job = ['retrieve', granule, '--out', join(scratch, 'scene.nc')];
    const { seconds, peakBytes, stdout } = show('A swath', await measureNearblue(job));
    console.log(stdout.split('\n')[0]);
    return [
      { name: 'A swath on its own pixels', measured: seconds, goal: ['under', 15], unit: ' s' },
      { name: 'Its peak memory', measured: peakBytes / 1e9, goal: ['under', 1], unit: ' GB' },
    ];
  });
}
