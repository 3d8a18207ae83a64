// `status` and `rerun` over a store of a thousand products, all made by the main job.
import { join } from 'node:path';
import { TINY_SWATH, writeTinySwaths } from '@nearblue/simulator';
import { newStore, timeCommand } from './command';

const [MONTHS, GRANULES_A_MONTH] = [250, 4];
const PRODUCTS = 'reflectance,uv-reflectance,attenuation,cdom';

export async function benchStatus(scratch: string): Promise<void> {
  const [source, store] = [join(scratch, 'months'), newStore(scratch, 'status')];
  const starts = Array.from({ length: MONTHS * GRANULES_A_MONTH }, (_, i) =>
    Date.UTC(2003, i % MONTHS, 2 + Math.floor(i / MONTHS), 13),
  );
  await writeTinySwaths(source, starts);
  const job = `--sensor ${TINY_SWATH.sensor} --resolution 1deg --bbox 0,0,2,2 --products ${PRODUCTS} --paused`;
  const run = (label: string, words: string, ...more: string[]) =>
    timeCommand(label, [...words.split(' '), ...more, '--store', store, '--json']);
  run('A schedule', `schedule create months ${job}`, '--source', source);
  run(`A backfill of ${MONTHS} months`, 'schedule backfill months --period 2003..2023-10');
  for (let i = 0; i < 3; i++) {
    const { products } = JSON.parse(run('status', 'status')) as { products: { state: string }[] };
    console.log(
      `${products.length} products, ${products.filter(({ state }) => state === 'current').length} current`,
    );
  }
  run(`The plan for ${MONTHS} of them`, 'rerun --dry-run --no-refresh --method lee2005');
  run('gc', 'gc --dry-run');
}
