// Ranges and ticks for the charts.
import type { ScaleOptions } from '@observablehq/plot';

export type Range = [least: number, greatest: number];

const MARGIN = 0.04;
const MOST_TICKS = 7;
/** Written out, a smaller tick would run into its axis's label. */
const LEAST_PLAIN = 1e-3;

/** All of some values, and a little more. There must be one or more, and on a log scale none at or below 0. */
export function rangeOf(values: readonly number[], logarithmic: boolean): Range {
  const scaled = logarithmic ? values.map(Math.log) : values;
  const [least, greatest] = [Math.min(...scaled), Math.max(...scaled)];
  const margin = MARGIN * (greatest - least || Math.abs(least) || 1);
  const range: Range = [least - margin, greatest + margin];
  return logarithmic ? [Math.exp(range[0]), Math.exp(range[1])] : range;
}

/** Round values in equal steps. */
export function evenTicks([least, greatest]: Range, leastStep = 0): number[] {
  const rough = Math.max(leastStep, (greatest - least) / MOST_TICKS);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((digit) => digit * unit >= rough) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(greatest / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** Round values for a log scale. Over a narrow range, they too are in equal steps. */
export function logTicks([least, greatest]: Range): number[] {
  if (greatest / least < 6) return evenTicks([least, greatest]);
  const first = Math.floor(Math.log10(least));
  const powers = Array.from(
    { length: Math.ceil(Math.log10(greatest)) - first + 1 },
    (_, i) => first + i,
  );
  const at = (digits: number[]) =>
    powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= least && tick <= greatest);
  const fine = [
    [1, 2, 5],
    [1, 3],
  ]
    .map(at)
    .find(({ length }) => length <= MOST_TICKS);
  return fine ?? at([1]).filter((_, i, all) => i % Math.ceil(all.length / MOST_TICKS) === 0);
}

export function axisOver(domain: Range, logarithmic: boolean, label: string): ScaleOptions {
  return {
    ...{ domain, label, labelAnchor: 'center', labelArrow: 'none', tickSize: 0, grid: true },
    type: logarithmic ? 'log' : 'linear',
    ticks: logarithmic ? logTicks(domain) : evenTicks(domain),
    tickFormat: (tick: number) =>
      tick !== 0 && Math.abs(tick) < LEAST_PLAIN ? tick.toExponential() : String(tick),
  };
}
