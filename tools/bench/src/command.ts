import { spawnSync } from 'node:child_process';
import { assetPath } from '@nearblue/core/assets';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Runs the built command, and prints its time and its peak memory, and gives its output. */
export function timeCommand(label: string, args: readonly string[], env: object = {}): string {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, assetPath('dist/cli.js'), ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ...env } },
  );
  if (status !== 0) throw new Error(stderr);
  const peakKib = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, kib]) => Number(kib)));
  console.log(
    `${label}: ${((performance.now() - start) / 1000).toFixed(1)} s, ${(peakKib / 2 ** 20).toFixed(2)} GiB`,
  );
  return stdout;
}

/** A new store below NEARBLUE_BENCH_STORE, which may be on S3, or else in the scratch folder. */
export const newStore = (scratch: string, name: string) =>
  `${process.env.NEARBLUE_BENCH_STORE ?? scratch}/${name}-${Date.now()}`;

export async function bestMs(tries: number, work: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < tries; i++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return Math.round(Math.min(...times));
}
