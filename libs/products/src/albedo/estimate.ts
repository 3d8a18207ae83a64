import { Scratch, vectorised } from '@nearblue/science/kernels';
import { emptyFlagged, screenWithDoubts, type Block, type Retrieved } from '@nearblue/product';
import { LOWEST_SUN_DEG } from './angular';
import { BROADBAND } from './broadband';
import { conditionsOf } from './conditions';
import { floored } from './formulas';
import { finishBlock, ONE_BAND } from './results';
import { flagUncovered, runsIn, type Run } from './runs';
import type { Scheme } from './schemes';
import type { AlbedoSettings } from './settings';

/** A scheme made for one sun serves this near to it. */
const SAME_SUN_DEG = 2.5;
/** Few enough to stay in cache. */
const PIXELS_AT_ONCE = 4096;

const putFloored = vectorised({ floored });

export const bandsOf = ({ onlySunDeg }: Scheme, bandsNm: readonly number[]) =>
  onlySunDeg === undefined ? bandsNm : bandsNm.slice(0, 1);

export function estimateAlbedo(
  { sensor, spectra, upstream }: Pick<Block<'spectra'>, 'sensor' | 'spectra' | 'upstream'>,
  scheme: Scheme,
  settings: AlbedoSettings,
): Retrieved {
  const allFlags = screenWithDoubts(spectra);
  const values: Retrieved['values'] = {};
  const output = (name: string) => (values[name] = new Float32Array(allFlags.length));
  const bands = bandsOf(scheme, spectra.bandsNm).map((nm) => output(`albedo_${nm}`));
  const { onlySunDeg } = scheme;
  const isBroad = onlySunDeg === undefined;
  const totals = (isBroad ? ['albedo_vis', 'total_albedo_vis', 'water_leaving_share'] : []).map(
    output,
  );
  const suns = output('sza_albedo');

  const fill = scheme.prepare({ spectra, upstream, angular: settings.gTable });
  const conditionsAt = conditionsOf(spectra, settings);
  const isCovered = ({ conditions: { sun, asked } }: Run) =>
    sun <= LOWEST_SUN_DEG && !(asked && Math.abs(sun - (onlySunDeg ?? sun)) > SAME_SUN_DEG);
  const scratch = new Scratch();
  for (let start = 0; start < allFlags.length; start += PIXELS_AT_ONCE) {
    const part = (all: Float32Array) => all.subarray(start, start + PIXELS_AT_ONCE);
    const flags = allFlags.subarray(start, start + PIXELS_AT_ONCE);
    const runs = runsIn(flags, conditionsAt, start);
    for (const run of runs) {
      if (!isCovered(run)) flagUncovered(run, flags);
      suns.fill(onlySunDeg ?? run.conditions.sun, start + run.start, start + run.end);
    }
    scratch.recycle();
    const Rrs = spectra.Rrs.map(() => scratch.floats(flags.length));
    Rrs.forEach((band, b) => putFloored(band, part(spectra.Rrs[b])));
    const block = {
      start,
      flags,
      runs: runs.filter(isCovered),
      Rrs,
      albedo: bands.map(part),
      scratch,
    };
    fill(block);
    const [leaving, total, share] = totals.map(part);
    finishBlock(block, isBroad ? BROADBAND[sensor] : ONE_BAND, { leaving, total, share });
  }
  emptyFlagged(suns, allFlags);
  return { values, flags: allFlags };
}
