// From a scheme's albedo to the product's variables, which take only what water can have.
import { vectorised } from '@nearblue/science/kernels';
import { emptyFlagged } from '@nearblue/product';
import type { Broadband } from '@nearblue/sensors';
import { albedoTotals, withBand } from './formulas';
import type { Block } from './schemes';
import { surfaceAt } from './surface';

const [addBand, putTotals] = [vectorised({ withBand }), vectorised({ albedoTotals })];

/** For a scheme with one band. */
export const ONE_BAND: Broadband = { constant: 0, weights: [1] };

/** Writes the totals that are wanted, and empties the bands of a pixel that fails. */
export function finishBlock(
  { flags, runs, albedo, scratch }: Block,
  { constant, weights }: Broadband,
  totals: Partial<Record<'leaving' | 'total' | 'share', Float32Array>>,
): void {
  const { sum, reflected, open } = scratch.columns(flags.length, 'sum', 'reflected', 'open');
  for (const { start, end, conditions } of runs) {
    const surface = surfaceAt(conditions.sun, conditions.windMs);
    reflected.fill(surface.reflected, start, end);
    open.fill(surface.open, start, end);
  }
  albedo.forEach((band, b) =>
    addBand({ sum, flags }, b > 0 ? sum : constant, weights[b], band, flags),
  );
  putTotals({ ...totals, flags }, sum, { reflected, open }, flags);
  for (const band of albedo) emptyFlagged(band, flags);
}
