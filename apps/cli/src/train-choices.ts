// The flags that every training shares, and its summary.
import { InputError } from '@nearblue/core/errors';
import { BENCHMARK_SEED } from '@nearblue/validation/evaluation';
import type { TrainResult } from '@nearblue/jobs';
import { dashed } from '@nearblue/core/text';
import { cardLines } from './card-lines';
import type { Options } from './options';
import { answer } from './terminal';

/** The least and the greatest value of each setting that is a whole number. */
const RANGES = {
  seed: [0, BENCHMARK_SEED - 1],
  spectra: [1000, 2_000_000],
  epochs: [1, 2000],
  batchSize: [1, 65_536],
  patience: [1, 2000],
};

type Texts = keyof typeof RANGES | 'learningRate' | 'preset' | 'from' | 'splitBy';
export type Shares = 'phytoplanktonShare' | 'fineTuneShare';

export interface TrainOptions
  extends Options, Partial<Record<Texts | Shares | 'phytoplankton', string>> {
  fineTune?: string[];
  requireGpu?: boolean;
}

type Overrides = Partial<Record<keyof typeof RANGES | 'learningRate', number>>;

export function overridesOf(options: TrainOptions): Overrides {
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

export function answerTrained(
  options: Options,
  { card, path, status }: TrainResult,
  more: object = {},
): number {
  const next = `It is registered${status === 'reused' ? ' already' : ''}. To put it in use: nearblue models promote ${card.id}`;
  return answer(options, { id: card.id, status, path, card, ...more }, [
    ...cardLines(card, path),
    '',
    next,
  ]);
}
