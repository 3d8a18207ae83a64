// The flags that every training shares, and its summary.
import { InputError } from '@nearblue/core/errors';
import { dashed } from '@nearblue/core/text';
import type { TrainResult } from '@nearblue/jobs';
import type { FileCounts } from '@nearblue/jobs/api';
import { BENCHMARK_SEED } from '@nearblue/validation/evaluation';
import { answer, type Outcome } from '../outcome';
import type { Flags } from '../schemas';
import { cardLines } from './card-lines';

/** The least and the greatest value of each setting that is a whole number. */
const RANGES = {
  seed: [0, BENCHMARK_SEED - 1],
  spectra: [1000, 2_000_000],
  epochs: [1, 2000],
  batchSize: [1, 65_536],
  patience: [1, 2000],
};

type Overrides = Partial<Record<keyof typeof RANGES | 'learningRate', number>>;

export function overridesOf(options: Flags): Overrides {
  const overrides: Overrides = {};
  for (const name of Object.keys(RANGES) as (keyof typeof RANGES)[]) {
    const [text, [least, most]] = [options[name], RANGES[name]];
    if (text === undefined) continue;
    const value = (overrides[name] = text.trim() === '' ? NaN : Number(text));
    if (!(Number.isInteger(value) && value >= least && value <= most))
      throw new InputError(
        `--${dashed(name)} ${text}: give a whole number from ${least} to ${most}.`,
      );
  }
  if (options.learningRate === undefined) return overrides;
  const learningRate = Number(options.learningRate);
  if (learningRate > 0 && learningRate < Infinity) return { ...overrides, learningRate };
  throw new InputError(
    `--learning-rate ${options.learningRate}: give a number above 0, such as 0.001.`,
  );
}

export interface Trained extends Omit<TrainResult, 'report'> {
  id: string;
  /** Of a model of radiances. */
  granules?: FileCounts;
}

export function answerTrained(
  { card, path, status }: TrainResult,
  granules?: FileCounts,
): Outcome<Trained> {
  const next = `It is registered${status === 'reused' ? ' already' : ''}. To put it in use: nearblue models promote ${card.id}`;
  return answer({ id: card.id, status, path, card, granules }, [
    ...cardLines(card, path),
    '',
    next,
  ]);
}
