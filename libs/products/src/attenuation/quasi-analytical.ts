import { vectorised } from '@nearblue/science/kernels';
import { nearestBand, pureSeawater } from '@nearblue/science/optics';
import { emptyFlagged, type ProductOptions, type Retrieved, type Spectra } from '@nearblue/product';
import { iopBandsNm, KD_BANDS_NM } from './bands';
import { iopsOf, kd2005, kd2013, particlesOf, qaaUncertainty } from './formulas';

const findParticles = vectorised({ particlesOf });
const [putKd2005, putKd2013] = [vectorised({ kd2005 }), vectorised({ kd2013 })];
const [putIops, putUncertainty] = [vectorised({ iopsOf }), vectorised({ qaaUncertainty })];

/**
 * Absorption and backscattering by QAA v6 on the visible and estimated UV bands, then Kd
 * (Wang et al. 2021, section 4.3).
 */
export function estimateByQaa(visible: Spectra, uv: Retrieved, options: ProductOptions): Retrieved {
  const bandsNm = iopBandsNm(visible.bandsNm);
  const Rrs = bandsNm.map((nm) =>
    visible.bandsNm.includes(nm)
      ? visible.Rrs[visible.bandsNm.indexOf(nm)]
      : uv.values[`Rrs_${nm}`],
  );
  const bands = bandsNm.map((nm, band) => ({ Rrs: Rrs[band], water: pureSeawater(nm) }));
  const near = (nm: number) => bands[nearestBand(bandsNm, nm)];
  const [blue, cyan, green, red] = [443, 490, 555, 670].map(near);

  const flags = Uint16Array.from(uv.flags);
  const values: Retrieved['values'] = {};
  const column = () => new Float32Array(flags.length);
  const output = (name: string) => (values[name] = column());

  const particles = { referenceNm: column(), bbpReference: column(), eta: column() };
  const qaaRed = options.iops ? column() : undefined;
  findParticles(
    { ...particles, red: qaaRed, flags },
    { blue: blue.Rrs, cyan: cyan.Rrs, green: green.Rrs, red: red.Rrs },
    { green: green.water, red: red.water },
    flags,
  );

  const putKd = options.method === 'lee2005' ? putKd2005 : putKd2013;
  const sun = visible.sunZenithDeg ? new Float32Array(visible.sunZenithDeg) : 0;
  for (const nm of KD_BANDS_NM)
    putKd({ Kd: output(`Kd_${nm}`), flags }, pureSeawater(nm), near(nm), particles, sun, flags);
  for (const nm of KD_BANDS_NM) {
    const [Kd, unc] = [values[`Kd_${nm}`], output(`Kd_${nm}_unc`)];
    emptyFlagged(Kd, flags);
    const RrsUnc = nm <= 400 ? uv.values[`Rrs_${nm}_unc`] : 0;
    putUncertainty({ unc, flags }, Kd, near(nm).Rrs, RrsUnc, flags);
  }

  if (qaaRed)
    for (const [b, nm] of bandsNm.entries()) {
      const band = bands[b] === red ? { ...red, Rrs: qaaRed } : bands[b];
      putIops({ a: output(`a_${nm}`), bbp: output(`bbp_${nm}`) }, band, particles, flags);
    }
  return { values, flags };
}
