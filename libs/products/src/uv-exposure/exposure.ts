import { combinedFlags, EMPTY_FLAGS, emptyValues, type Retrieved } from '@nearblue/product';
import { DOSE_BANDS_NM } from '../uv-irradiance';

export interface Depths {
  /** In metres. The layer reaches from the surface to `layer`. */
  depths: readonly number[];
  layer: number;
}

export const depthName = (nm: number, depthM: number) =>
  `dose_${nm}_${String(depthM).replace('.', 'p')}m`;
export const layerName = (nm: number) => `dose_${nm}_layer`;

/** The dose just below the surface fades as exp(-Kd z). */
export function estimateExposure(
  surface: Retrieved,
  attenuation: Retrieved,
  { depths, layer }: Depths,
): Retrieved {
  const flags = combinedFlags([surface, attenuation], surface.values.day_length);
  const values: Retrieved['values'] = {};
  for (const nm of DOSE_BANDS_NM) {
    const [below, Kd] = [surface.values[`Ew_${nm}_dose`], attenuation.values[`Kd_${nm}`]];
    const doses = (share: (Kd: number) => number) => {
      const cells = emptyValues(flags.length);
      for (let i = 0; i < flags.length; i++)
        if (!(flags[i] & EMPTY_FLAGS)) cells[i] = below[i] * share(Kd[i]);
      return cells;
    };
    for (const depth of depths) values[depthName(nm, depth)] = doses((K) => Math.exp(-K * depth));
    values[layerName(nm)] = doses((K) => -Math.expm1(-K * layer) / (K * layer));
  }
  return { values, flags };
}
