import {
  bbpAt,
  kdLee2005,
  kdLee2013,
  plausibleRed,
  qaaAbsorption,
  qaaBackscattering,
  type Backscattering,
  type KdModel,
  type QaaReflectance,
  type Water,
} from '@nearblue/science/optics';
import { FLAGS, raised, unlessEmpty } from '@nearblue/product';

/** QAA's backscattering, and the red band as QAA takes it. */
export function particlesOf(
  { blue, cyan, green, red: measured }: QaaReflectance,
  water: { green: Water; red: Water },
  flags: number,
) {
  const red = plausibleRed(cyan, green, measured);
  const particles = qaaBackscattering({ blue, cyan, green, red }, water);
  return {
    ...particles,
    red,
    flags: raised(flags, FLAGS.non_physical, !(particles.bbpReference > 0)),
  };
}

interface Band {
  Rrs: number;
  water: Water;
}

export function iopsOf({ Rrs, water }: Band, particles: Backscattering, flags: number) {
  const bbp = unlessEmpty(bbpAt(particles, water.wavelengthNm), flags);
  return { a: qaaAbsorption(Rrs, water.bbw + bbp), bbp };
}

/** Kd where the water is `at`, from the band that stands for it. It flags what no water has. */
const kdBy =
  (model: KdModel) =>
  (at: Water, band: Band, particles: Backscattering, sunZenithDeg: number, flags: number) => {
    const { a, bbp } = iopsOf(band, particles, 0);
    const nonWater = a - band.water.aw;
    // The band that stands for 490 nm is up to 4 nm off, over which only water changes much.
    const Kd = model(at.aw + nonWater, at.bbw + bbp, at.bbw, sunZenithDeg || 0);
    const physical = nonWater >= 0 && Number.isFinite(Kd);
    return { Kd, flags: raised(flags, FLAGS.non_physical, !physical) };
  };

export const kd2005 = kdBy(kdLee2005);
export const kd2013 = kdBy(kdLee2013);

/** The depth that a tenth of the light reaches. */
export const z10Of = (Kd: number) => Math.LN10 / Kd;
