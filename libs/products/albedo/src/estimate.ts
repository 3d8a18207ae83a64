import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { LOWEST_SUN_DEG } from './angular';
import { BROADBAND, broadbandOf } from './broadband';
import { conditionsOf, type Conditions } from './conditions';
import type { Scheme } from './schemes';
import type { AlbedoSettings } from './settings';
import { surfaceAt } from './surface';

/** In 1/sr: what the authors' code raises a reflectance to. */
const FLOOR = 1e-5;
/** A scheme made for one sun serves this near to it. */
const SAME_SUN_DEG = 2.5;

export const bandsOf = ({ onlySunDeg }: Scheme, bandsNm: readonly number[]) =>
  onlySunDeg === undefined ? bandsNm : bandsNm.slice(0, 1);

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
  const broad = onlySunDeg === undefined && {
    leaving: output('albedo_vis'),
    total: output('total_albedo_vis'),
    share: output('water_leaving_share'),
  };
  const suns = output('sza_albedo');

  const under = scheme.prepare({ sensor, spectra, angular: settings.gTable });
  const prepare = (conditions: Conditions) => {
    const { sun, asked, windMs } = conditions;
    const covered =
      sun <= LOWEST_SUN_DEG && !(asked && Math.abs(sun - (onlySunDeg ?? sun)) > SAME_SUN_DEG);
    return { conditions, pixel: covered && under(conditions), ...surfaceAt(sun, windMs) };
  };
  const conditionsAt = conditionsOf(spectra, settings);
  const [Rrs, albedo] = [new Float64Array(spectra.Rrs.length), new Float64Array(bands.length)];
  let now: ReturnType<typeof prepare> | undefined;
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const conditions = conditionsAt(i);
    if (now?.conditions !== conditions) now = prepare(conditions);
    for (let band = 0; band < Rrs.length; band++) Rrs[band] = Math.max(FLOOR, spectra.Rrs[band][i]);
    flags[i] |= now.pixel ? now.pixel(Rrs, i, albedo) : FLAGS.geometry_out_of_range;
    if (flags[i] & EMPTY_FLAGS) continue;
    const leaving = broad ? broadbandOf(BROADBAND[sensor], albedo) : albedo[0];
    const total = now.reflected + now.open * leaving;
    if (!(leaving > 0 && total < 1 && albedo.every((value) => value > 0 && value < 1))) {
      flags[i] |= FLAGS.non_physical;
      continue;
    }
    for (let band = 0; band < bands.length; band++) bands[band][i] = albedo[band];
    suns[i] = onlySunDeg ?? conditions.sun;
    if (!broad) continue;
    broad.leaving[i] = leaving;
    broad.total[i] = total;
    broad.share[i] = (now.open * leaving) / total;
  }
  return { values, flags };
}
