import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { LOWEST_SUN_DEG } from './angular';
import { BROADBAND } from './broadband';
import { conditionsOf, type Conditions } from './conditions';
import { putRun, type Results } from './results';
import { LONGEST_RUN, type Run, type Scheme } from './schemes';
import type { AlbedoSettings } from './settings';
import { surfaceAt } from './surface';

/** In 1/sr: what the authors' code raises a reflectance to. */
const FLOOR = 1e-5;
/** A scheme made for one sun serves this near to it. */
const SAME_SUN_DEG = 2.5;

export const bandsOf = ({ onlySunDeg }: Scheme, bandsNm: readonly number[]) =>
  onlySunDeg === undefined ? bandsNm : bandsNm.slice(0, 1);

function gather(band: Float32Array, at: number, { start, flags, Rrs }: Run): void {
  for (let i = 0; i < flags.length; i++) Rrs[at + i] = Math.max(FLOOR, band[start + i]);
}

function endOfRun(
  flags: Uint8Array,
  conditionsAt: (i: number) => Conditions,
  start: number,
  conditions: Conditions,
) {
  const most = Math.min(flags.length, start + LONGEST_RUN);
  let end = start + 1;
  while (end < most && !(flags[end] & EMPTY_FLAGS) && conditionsAt(end) === conditions) end++;
  return end;
}

export function estimateAlbedo(
  sensor: string,
  spectra: Spectra,
  scheme: Scheme,
  settings: AlbedoSettings,
): Retrieved {
  const flags = screenWithDoubts(spectra);
  const values: Retrieved['values'] = {};
  const output = (name: string) => (values[name] = emptyValues(flags.length));
  const bands = bandsOf(scheme, spectra.bandsNm).map((nm) => output(`albedo_${nm}`));
  const { onlySunDeg } = scheme;
  const broad =
    onlySunDeg === undefined
      ? {
          weights: BROADBAND[sensor],
          leaving: output('albedo_vis'),
          total: output('total_albedo_vis'),
          share: output('water_leaving_share'),
        }
      : undefined;
  const results: Results = { bands, broad, suns: output('sza_albedo') };

  const under = scheme.prepare({ sensor, spectra, angular: settings.gTable });
  const prepare = (conditions: Conditions) => {
    const { sun, asked, windMs } = conditions;
    const covered =
      sun <= LOWEST_SUN_DEG && !(asked && Math.abs(sun - (onlySunDeg ?? sun)) > SAME_SUN_DEG);
    return { conditions, fill: covered && under(conditions), surface: surfaceAt(sun, windMs) };
  };
  const conditionsAt = conditionsOf(spectra, settings);
  const Rrs = new Float64Array(LONGEST_RUN * spectra.Rrs.length);
  const albedo = new Float64Array(LONGEST_RUN * bands.length);
  let now: ReturnType<typeof prepare> | undefined;
  for (let start = 0, end = 1; start < flags.length; start = end++) {
    if (flags[start] & EMPTY_FLAGS) continue;
    const conditions = conditionsAt(start);
    if (now?.conditions !== conditions) now = prepare(conditions);
    end = endOfRun(flags, conditionsAt, start, conditions);
    if (!now.fill) {
      for (let i = start; i < end; i++) flags[i] |= FLAGS.geometry_out_of_range;
      continue;
    }
    const count = end - start;
    const run = {
      start,
      flags: flags.subarray(start, end),
      Rrs: Rrs.subarray(0, count * spectra.Rrs.length),
      albedo: albedo.subarray(0, count * bands.length),
    };
    spectra.Rrs.forEach((band, b) => gather(band, b * count, run));
    now.fill(run);
    putRun(run, now.surface, onlySunDeg ?? conditions.sun, results);
  }
  return { values, flags };
}
