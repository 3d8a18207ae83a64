// From a scheme's albedo to the product's variables, which take only what water can have.
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { broadbandOf, type Broadband } from './broadband';
import type { Run } from './schemes';
import type { Surface } from './surface';

export interface Results {
  bands: Float32Array[];
  /** A scheme with one band has none of these. */
  broad?: { weights: Broadband; leaving: Float32Array; total: Float32Array; share: Float32Array };
  suns: Float32Array;
}

function screenBand({ flags, albedo }: Run, at: number): void {
  for (let i = 0; i < flags.length; i++)
    if (!(albedo[at + i] > 0 && albedo[at + i] < 1)) flags[i] |= FLAGS.non_physical;
}

function putTotals(run: Run, { reflected, open }: Surface, sunDeg: number, results: Results): void {
  const { start, flags, albedo } = run;
  const { broad, suns } = results;
  for (let i = 0; i < flags.length; i++) {
    const leaving = broad ? broadbandOf(broad.weights, albedo, i, flags.length) : albedo[i];
    const total = reflected + open * leaving;
    if (!(leaving > 0 && total < 1)) flags[i] |= FLAGS.non_physical;
    if (flags[i] & EMPTY_FLAGS) continue;
    suns[start + i] = sunDeg;
    if (!broad) continue;
    broad.leaving[start + i] = leaving;
    broad.total[start + i] = total;
    broad.share[start + i] = (open * leaving) / total;
  }
}

function putBand({ start, flags, albedo }: Run, at: number, band: Float32Array): void {
  for (let i = 0; i < flags.length; i++)
    if (!(flags[i] & EMPTY_FLAGS)) band[start + i] = albedo[at + i];
}

export function putRun(run: Run, surface: Surface, sunDeg: number, results: Results): void {
  const count = run.flags.length;
  for (let at = 0; at < run.albedo.length; at += count) screenBand(run, at);
  putTotals(run, surface, sunDeg, results);
  results.bands.forEach((band, b) => putBand(run, b * count, band));
}
