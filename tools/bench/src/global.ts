// The main benchmark: a global season against two Python peers and the floor, on the same files.
// NEARBLUE_BENCH_DAYS and NEARBLUE_BENCH_BBOX make a quick trial of it.
import { readFile, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { lengthOf } from '@nearblue/core/periods';
import { runFloor } from './global-floor';
import { filesOf, type Job } from './global-job';
import { runAgain, runOurs } from './global-ours';
import { runPeer } from './global-peers';
import { inputFolder } from './input';
import { measureNearblue } from './measure';
import { peersPython } from './python';
import { makeSeason, SEASON } from './season-input';
import { tableOf, type Target } from './targets';

/** The whole job, and the same on a tenth of its days. */
function jobsIn(source: string): Job[] {
  const most = lengthOf(SEASON);
  const count = Number(process.env.NEARBLUE_BENCH_DAYS ?? most);
  if (!(count % 10 === 0 && count > 0 && count <= most))
    throw new InputError(`NEARBLUE_BENCH_DAYS must be a multiple of ten, from 10 to ${most}.`);
  return [count, count / 10].map((days) => ({
    source,
    resolution: '4km',
    days: { first: SEASON.first, last: SEASON.first + days - 1 },
    bbox: process.env.NEARBLUE_BENCH_BBOX,
  }));
}

async function measureAll(scratch: string) {
  const [python, source] = [peersPython(), inputFolder(scratch, 'season')];
  const [job, tenth] = jobsIn(source);
  await makeSeason(source, python);
  console.log(`Simulated daily files at 4 km, over ${job.bbox ?? 'the globe'}`);
  // So that no run pays for fetching Temporal, or for a cold disk.
  await measureNearblue(['setup']);
  for (const file of filesOf(job).flat()) await readFile(file);

  const [place, stores] = [{ python, scratch }, join(scratch, 'global')];
  const clear = (name = '') => rm(join(stores, name), { recursive: true, maxRetries: 5 });
  const ours = await runOurs(job, join(stores, 'whole'));
  const again = await runAgain(job, join(stores, 'whole'));
  const floor = await runFloor(place, job, ours.products);
  const peerB = await runPeer('B', place, job, ours.products);
  const scaled = process.env.NEARBLUE_BENCH_PEER_A !== 'whole';
  if (scaled) await clear('whole');

  const oneCore = await runOurs(job, join(stores, 'one-core'), { oneCore: true });
  await clear('one-core');
  const oursTenth = await runOurs(tenth, join(stores, 'tenth'));
  const [jobA, { products }] = scaled ? [tenth, oursTenth] : [job, ours];
  const peerA = await runPeer('A', place, jobA, products);
  await clear();
  // Only its compositing grows with the days. More days also fill more cells, which is left out.
  const secondsA = peerA.seconds + (scaled ? 9 * peerA.stages.compositing : 0);
  if (scaled) console.log(`Peer A, SCALED to ${lengthOf(job.days)} days: ${secondsA.toFixed(1)} s`);
  const agreed = peerA.agreed && peerB.agreed;
  return { ours, oursTenth, oneCore, ...again, floor, peerB, secondsA, scaled, agreed };
}

function targetsOf(runs: Awaited<ReturnType<typeof measureAll>>): Target[] {
  const { ours, oursTenth, oneCore, same, idle, newModel, floor, peerB, secondsA, scaled } = runs;
  const rows: [string, number, Target['goal'], string?][] = [
    ["Peer B's time over ours", peerB.seconds / ours.seconds, ['at least', 3]],
    [
      `Peer A's time${scaled ? ', scaled,' : ''} over ours`,
      secondsA / ours.seconds,
      ['at least', 12],
    ],
    ['Our time over the floor', ours.seconds / floor, ['at most', 2]],
    ['A rerun with a new model over the job', newModel.seconds / ours.seconds, ['under', 1 / 3]],
    ['A rerun with nothing to do', idle.seconds, ['under', 3], ' s'],
    ['The same command again', same.seconds, ['under', 3], ' s'],
    ['Peak memory', ours.peakBytes / 1e9, ['under', 2], ' GB'],
    ['Time for ten times the days', ours.seconds / oursTenth.seconds, ['at most', 10]],
    ['Memory for ten times the days', ours.peakBytes / oursTenth.peakBytes, ['at most', 1]],
    [
      `${availableParallelism()} cores against one`,
      oneCore.seconds / ours.seconds,
      ['at least', 1.7],
    ],
  ];
  return rows.map(([name, measured, goal, unit = '×']) => ({ name, measured, goal, unit }));
}

/** A missed target is only reported. Disagreement fails the command, once the other parts have run. */
export async function benchGlobal(scratch: string): Promise<void> {
  const runs = await measureAll(scratch);
  console.log(`\n${tableOf(targetsOf(runs))}\n`);
  if (runs.agreed) return;
  console.error('A peer disagrees with our results.');
  process.exitCode = 1;
}
