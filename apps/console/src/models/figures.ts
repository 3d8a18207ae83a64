// Scores as people read them.
import type { Figures } from '@nearblue/jobs/api';

export const figure = (value: number | null | undefined) =>
  value === null || value === undefined
    ? '–'
    : value >= 1000
      ? value.toFixed(0)
      : value.toPrecision(3);

/** How much larger the candidate's error is, in per cent of the current one's. */
export const changeOf = (current: Figures[number], candidate: Figures[number]) =>
  current && candidate !== null ? 100 * (candidate / current - 1) : undefined;

export function signedPercent(change: number): string {
  const size = Math.abs(change).toFixed(1);
  return `${Number(size) === 0 ? '' : change > 0 ? '+' : '−'}${size}%`;
}
