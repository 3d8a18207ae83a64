// Training runs in a process of its own: native calls block heartbeats, and fail in a second thread.
// Each epoch's random numbers come from the seed and its number alone, TensorFlow runs on one thread,
// and a checkpoint holds Adam's whole state, so a run that is resumed ends with the same weights.
import { fork } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { assetPath } from '@nearblue/core/assets';
import type { TrainingProgress, TrainJob } from '@nearblue/jobs';
import { installedNative, WHEELS, type Device } from '@nearblue/models';
import type { RadianceData } from './radiances/examples';
import type { Fitted } from './resumable';

/** With no job or lessons, the trainer only says what it would train on. */
export interface Order {
  requireGpu?: boolean;
  job?: TrainJob;
  lessons?: RadianceData;
}

export type Answer =
  | { progress: TrainingProgress }
  | { result: Device | Fitted }
  | { error: { name: string; message: string; code?: string } };

export interface Watching {
  signal?: AbortSignal;
  report?: (progress: TrainingProgress) => void;
}

const LAST_WORDS_LENGTH = 1000;

/** The same seed gives the same weights only if every sum is taken in the same order. */
const REPEATABLE = {
  TF_DETERMINISTIC_OPS: '1',
  TF_ENABLE_ONEDNN_OPTS: '0',
  TF_NUM_INTRAOP_THREADS: '1',
  TF_NUM_INTEROP_THREADS: '1',
};

/** NVIDIA's wheels put each CUDA library in a folder of its own. */
function cudaPath(): NodeJS.ProcessEnv {
  const native = installedNative();
  const nvidia = native && join(native, WHEELS, 'nvidia');
  if (!nvidia || !existsSync(nvidia)) return {};
  const folders = readdirSync(nvidia).map((name) => join(nvidia, name, 'lib'));
  return {
    LD_LIBRARY_PATH: [...folders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    XLA_FLAGS: process.env.XLA_FLAGS ?? `--xla_gpu_cuda_data_dir=${join(nvidia, 'cuda_nvcc')}`,
  };
}

/** Settles once the child has gone, however it went. */
async function ask(order: Order, { signal, report }: Watching): Promise<Device | Fitted> {
  const env = { TF_FORCE_GPU_ALLOW_GROWTH: 'true', ...process.env, ...REPEATABLE, ...cudaPath() };
  const child = fork(assetPath('dist/trainer.js'), {
    env,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    signal,
    killSignal: 'SIGKILL',
  });
  let last: Exclude<Answer, { progress: unknown }> | undefined;
  let lastWords = '';
  child.stderr?.on('data', (text: Buffer) => {
    lastWords = (lastWords + text.toString()).slice(-LAST_WORDS_LENGTH);
    if (process.env.NEARBLUE_LOG) process.stderr.write(text);
  });
  child.on('message', (answer: Answer) => {
    if ('progress' in answer) {
      report?.(answer.progress);
    } else {
      last = answer;
      child.kill('SIGKILL');
    }
  });
  child.on('error', (error) => (lastWords += error.message));
  child.send(order);
  const ending = await new Promise<string>((resolve) => {
    child.on('close', (code, killedBy) => {
      resolve(killedBy ?? `exit code ${code}`);
    });
  });
  if (last && 'result' in last) return last.result;
  const message = `The training process ended with ${ending}. The same command carries on from its last checkpoint. It last said: ${lastWords.trim() || 'nothing'}`;
  throw Object.assign(new Error(message), last?.error);
}

export const findDevice = (requireGpu?: boolean, watching: Watching = {}) =>
  ask({ requireGpu }, watching) as Promise<Device>;

export const fitModel = (job: TrainJob, watching: Watching) =>
  ask({ requireGpu: job.requireGpu, job }, watching) as Promise<Fitted>;

export const fitRadiances = (lessons: RadianceData, watching: Watching) =>
  ask({ requireGpu: lessons.job.requireGpu, lessons }, watching) as Promise<Fitted>;
