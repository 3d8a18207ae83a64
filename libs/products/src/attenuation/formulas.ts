import { softLog } from '@nearblue/models/learning';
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
import { GREATEST_KD_380, RRS_FLOOR } from '../limits';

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

/** The relative difference within which two thirds of NOMAD's Kd(490) lie, where no band is estimated. */
const QAA_ERROR = 0.18;

const inQuadrature = (x: number, y: number) => Math.sqrt(x * x + y * y);

/** QAA divides by Rrs, so Kd takes on its relative error. */
export function qaaUncertainty(Kd: number, Rrs: number, estimateUnc: number, flags: number) {
  const relative = inQuadrature(estimateUnc || 0, RRS_FLOOR) / Rrs;
  return {
    unc: Kd * inQuadrature(QAA_ERROR, relative),
    flags: raised(flags, FLAGS.low_signal, relative >= 1),
  };
}

/** The network's Kd in the UV rests most on the first visible band. */
export const violetFlags = (Rrs: number, flags: number) =>
  raised(flags, FLAGS.low_signal, Rrs <= RRS_FLOOR);

export const darkFlags = (Kd380: number, flags: number) =>
  raised(flags, FLAGS.outside_training_range, Kd380 > GREATEST_KD_380);

/** How far asinh(Rrs / 2e-4) in the UV may lie from the first visible band's. */
const [LEAST_STEP, GREATEST_STEP] = [-2.5, 1.5];

/** A measured UV band as two features. One that no water has is left out, and flagged. */
export function uvFeatures(Rrs: number, blueLevel: number, count: number, flags: number) {
  const step = softLog(Rrs) - blueLevel;
  const believed = step > LEAST_STEP && step < GREATEST_STEP;
  return {
    step: believed ? step : 0,
    given: believed ? 1 : 0,
    count: believed ? count + 1 : count,
    flags: raised(flags, FLAGS.outside_training_range, !believed && !Number.isNaN(Rrs)),
  };
}

/** No water is clearer than pure water. */
export const kdFromLog = (output: number, aw: number) => Math.max(aw, Math.exp(output));

export const iopFromLog = (output: number, offset: number) => offset + Math.exp(output);

export const sunFeature = (sunZenithDeg: number) => (sunZenithDeg || 0) / 90;

/** The depth that a tenth of the light reaches. It has Kd's relative uncertainty. */
export const z10Of = (Kd: number, KdUnc: number) => ({
  z10: Math.LN10 / Kd,
  unc: (Math.LN10 / Kd) * (KdUnc / Kd),
});
