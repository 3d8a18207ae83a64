import {
  combinedFlags,
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { columnChlorophyll, honda, vgpm } from './models';

export const NPP = {
  npp_vgpm: 'VGPM, from PAR',
  npp_vgpm_uv: 'VGPM, from PAR and UV',
  npp_honda: 'Honda 2009, from PAR',
  npp_honda_uv: 'Honda 2009, from PAR and UV',
  npp_honda_uv_linear: 'Honda 2009, from PAR and UV at the efficiency for PAR alone',
};

/** "With UV" adds its photons to PAR's, as in Li et al. 2015, section 5. It knows no inhibition. */
export function estimateProductivity(
  spectra: Spectra,
  chl: Float32Array,
  light: Retrieved,
  sea: Retrieved,
): Retrieved {
  const { par_dose: par, uv_photon_dose: uv, day_length: hours } = light.values;
  const flags = combinedFlags([{ flags: screenWithDoubts(spectra) }, light, sea], hours);
  const values = Object.fromEntries(
    Object.keys(NPP).map((name) => [name, emptyValues(chl.length)]),
  );
  for (let i = 0; i < chl.length; i++) {
    if (Number.isNaN(chl[i]) && !(flags[i] & EMPTY_FLAGS)) flags[i] |= FLAGS.non_physical;
    if (flags[i] & EMPTY_FLAGS) continue;
    const [byLight, columnChl] = [
      vgpm(chl[i], sea.values.sst[i], hours[i]),
      columnChlorophyll(chl[i]),
    ];
    const both = par[i] + uv[i];
    values.npp_vgpm[i] = byLight(par[i]);
    values.npp_vgpm_uv[i] = byLight(both);
    values.npp_honda[i] = honda(columnChl, par[i]);
    values.npp_honda_uv[i] = honda(columnChl, both);
    values.npp_honda_uv_linear[i] = par[i] > 0 ? (values.npp_honda[i] * both) / par[i] : 0;
  }
  return { values, flags };
}
