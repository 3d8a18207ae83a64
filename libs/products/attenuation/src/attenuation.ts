import {
  kdLee2005,
  kdLee2013,
  nearestBand,
  pureSeawater,
  qaaAbsorption,
  type KdModel,
  type Water,
} from '@nearblue/optics';
import {
  EMPTY_FLAGS,
  emptyFlagged,
  emptyValues,
  FLAGS,
  type Flags,
  type ProductOptions,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { UV_BANDS_NM } from '@nearblue/uv-reflectance';
import { bbpIn, findParticles, particlesFor, type Band, type Particles } from './particles';

export const KD_BANDS_NM = [...UV_BANDS_NM, 490];
export const DEPTH_BANDS_NM = [360, 380];

/** Few enough to stay in cache. */
const PIXELS_AT_ONCE = 2048;

/** Some pixels, and what is known of them. */
interface Block {
  start: number;
  flags: Flags;
  particles: Particles;
  sunZenithDeg?: ArrayLike<number>;
}

/** Writes Kd where the water is `at`, from the band that stands for it. It flags what no water has. */
function putKd(model: KdModel, at: Water, { Rrs, water }: Band, block: Block, Kd: Float32Array) {
  const { start, flags, particles, sunZenithDeg } = block;
  const lnNm = Math.log(water.wavelengthNm);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const bbp = bbpIn(particles, i, lnNm);
    const nonWater = qaaAbsorption(Rrs[i], water.bbw + bbp) - water.aw;
    // The band that stands for 490 nm is up to 4 nm off, over which only water changes much.
    Kd[i] = model(at.aw + nonWater, at.bbw + bbp, at.bbw, sunZenithDeg?.[start + i] || 0);
    if (!(nonWater >= 0 && Number.isFinite(Kd[i]))) flags[i] |= FLAGS.non_physical;
  }
}

function putIops(
  Rrs: ArrayLike<number>,
  water: Water,
  { start, flags, particles }: Block,
  out: { a: Float32Array; bbp: Float32Array },
): void {
  const lnNm = Math.log(water.wavelengthNm);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const bbp = bbpIn(particles, i, lnNm);
    out.bbp[start + i] = bbp;
    out.a[start + i] = qaaAbsorption(Rrs[i], water.bbw + bbp);
  }
}

/** The depth that a tenth of the light reaches. */
function z10Of(Kd: Float32Array): Float32Array {
  const z10 = new Float32Array(Kd.length);
  for (let i = 0; i < Kd.length; i++) z10[i] = Math.LN10 / Kd[i];
  return z10;
}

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
  const model = options.method === 'lee2005' ? kdLee2005 : kdLee2013;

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

  const [particles, { sunZenithDeg }] = [particlesFor(PIXELS_AT_ONCE), visible];
  for (let start = 0; start < flags.length; start += PIXELS_AT_ONCE) {
    const end = start + PIXELS_AT_ONCE;
    const block = { start, flags: flags.subarray(start, end), particles, sunZenithDeg };
    const bands = Rrs.map((all, band) => ({ Rrs: all.subarray(start, end), water: water[band] }));
    const four = { blue: bands[blue], cyan: bands[cyan], green: bands[green], red: bands[red] };
    findParticles(four, particles, block.flags);
    for (const { at, band, out } of kds) putKd(model, at, bands[band], block, out.subarray(start));
    iops.forEach((out, band) =>
      putIops(band === red ? particles.red : bands[band].Rrs, water[band], block, out),
    );
  }
  for (const { out } of kds) emptyFlagged(out, flags);
  for (const nm of DEPTH_BANDS_NM) values[`z10_${nm}`] = z10Of(values[`Kd_${nm}`]);
  return { values, flags };
}
