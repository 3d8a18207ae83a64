import {
  bbpAt,
  kdLee2005,
  kdLee2013,
  nearestBand,
  plausibleRed,
  pureSeawater,
  qaaAbsorption,
  qaaBackscattering,
} from '@nearblue/optics';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  type ProductOptions,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { UV_BANDS_NM } from '@nearblue/uv-reflectance';

export const KD_BANDS_NM = [...UV_BANDS_NM, 490];
export const DEPTH_BANDS_NM = [360, 380];

/**
 * Absorption and backscattering by QAA v6 on the visible and estimated UV bands, then Kd
 * (Wang et al. 2021, section 4.3).
 */
export function estimateAttenuation(
  visible: Spectra,
  uv: Retrieved,
  options: ProductOptions,
): Retrieved {
  const bandsNm = [...UV_BANDS_NM, ...visible.bandsNm];
  const Rrs = [...UV_BANDS_NM.map((nm) => uv.values[`Rrs_${nm}`]), ...visible.Rrs];
  const water = bandsNm.map(pureSeawater);
  const [blue, cyan, green, red] = [443, 490, 555, 670].map((nm) => nearestBand(bandsNm, nm));
  const referenceWater = { green: water[green], red: water[red] };
  const kdModel = options.method === 'lee2005' ? kdLee2005 : kdLee2013;

  const flags = uv.flags.slice();
  const values: Retrieved['values'] = {};
  const output = (name: string) => (values[name] = emptyValues(flags.length));
  const kds = KD_BANDS_NM.map((nm) => ({
    at: pureSeawater(nm),
    band: nearestBand(bandsNm, nm),
    out: output(`Kd_${nm}`),
  }));
  const iops = options.iops
    ? bandsNm.map((nm) => ({ a: output(`a_${nm}`), bbp: output(`bbp_${nm}`) }))
    : [];

  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const redRrs = plausibleRed(Rrs[cyan][i], Rrs[green][i], Rrs[red][i]);
    const particles = qaaBackscattering(
      { blue: Rrs[blue][i], cyan: Rrs[cyan][i], green: Rrs[green][i], red: redRrs },
      referenceWater,
    );
    const sunZenithDeg = visible.sunZenithDeg?.[i] || 0;
    let physical = particles.bbpReference > 0;
    for (const { at, band, out } of kds) {
      const bbp = bbpAt(particles, bandsNm[band]);
      const nonWater = qaaAbsorption(Rrs[band][i], water[band].bbw + bbp) - water[band].aw;
      // The band that stands for 490 nm is up to 4 nm off, over which only water changes much.
      out[i] = kdModel(at.aw + nonWater, at.bbw + bbp, at.bbw, sunZenithDeg);
      physical &&= nonWater >= 0 && Number.isFinite(out[i]);
    }
    if (!physical) {
      flags[i] |= FLAGS.non_physical;
      for (const { out } of kds) out[i] = NaN;
      continue;
    }
    for (let band = 0; band < iops.length; band++) {
      const bbp = bbpAt(particles, bandsNm[band]);
      iops[band].bbp[i] = bbp;
      iops[band].a[i] = qaaAbsorption(band === red ? redRrs : Rrs[band][i], water[band].bbw + bbp);
    }
  }
  for (const nm of DEPTH_BANDS_NM)
    values[`z10_${nm}`] = values[`Kd_${nm}`].map((kd) => Math.LN10 / kd);
  return { values, flags };
}
