import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { assetPath } from '@nearblue/core/assets';
import { watchTree } from './process-tree';

const SAMPLE_MS = 100;

export interface Measured {
  seconds: number;
  /** Of the whole process tree, as is the memory. */
  cpuSeconds: number;
  peakBytes: number;
  stdout: string;
  /** Each line on stderr, and when it came. */
  said: { seconds: number; line: string }[];
}

export interface MeasureOptions {
  oneCore?: boolean;
  env?: NodeJS.ProcessEnv;
}

const firstCore = () =>
  /^Cpus_allowed_list:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '0';

/** Runs a program to its end, and throws if it fails. */
export async function measure(
  command: readonly string[],
  { oneCore, env }: MeasureOptions = {},
): Promise<Measured> {
  if (process.platform !== 'linux') throw new Error('This benchmark needs Linux, for its /proc.');
  const [program, ...args] = oneCore ? ['taskset', '-c', firstCore(), ...command] : command;
  const start = performance.now();
  const child = spawn(program, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  await once(child, 'spawn');
  const look = watchTree(child.pid ?? NaN);
  const timer = setInterval(look, SAMPLE_MS);
  const elapsed = () => (performance.now() - start) / 1000;
  const said: Measured['said'] = [];
  createInterface(child.stderr).on('line', (line) => said.push({ seconds: elapsed(), line }));
  const [stdout] = await Promise.all([text(child.stdout), once(child, 'close')]).finally(() =>
    clearInterval(timer),
  );
  if (child.exitCode === 0) return { seconds: elapsed(), ...look(), stdout, said };
  const output = [stdout, ...said.map(({ line }) => line)].join('\n');
  throw new Error(`${command.join(' ')} failed:\n${output}`);
}

/** Runs the built command, as a whole process. */
export const measureNearblue = (args: readonly string[], options?: MeasureOptions) =>
  measure([process.execPath, assetPath('dist/cli.js'), ...args], options);

/** Prints a measurement, and gives it back. */
export function show(label: string, measured: Measured): Measured {
  const { seconds, cpuSeconds, peakBytes } = measured;
  console.log(
    `${label}: ${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s of CPU, ${(peakBytes / 1e9).toFixed(2)} GB`,
  );
  return measured;
}

/** Prints the seconds of each stage, below a measurement. */
export function showStages(stages: Readonly<Record<string, number>>): void {
  const parts = Object.entries(stages).map(([name, seconds]) => `${name} ${seconds.toFixed(1)} s`);
  console.log(`  ${parts.join(', ')}`);
}
