import { softLog } from '@nearblue/models/learning';
import { qaaAbsorption, type Water } from '@nearblue/science/optics';
import { FLAGS, isEmpty, raised, unlessEmpty } from '@nearblue/product';
import { held, type NonWater } from './non-water';

const { non_physical: NON_PHYSICAL, outside_training_range: DOUBTFUL } = FLAGS;

/** A measured Rrs(380) that is further than this factor from the estimate is not believed. */
const BELIEVED_WITHIN = 3;

const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));
/** No water is near these limits, which leave room in float32 for an uncertainty. */
const isPositive = (x: number) => x > 1e-15 && x < 1e15;

export const estimatedFlags = (estimated380: number, flags: number) =>
  raised(flags, NON_PHYSICAL, Number.isNaN(estimated380));

/** `own` is NaN where it is not measured. */
export function chosen380(estimated: number, own: number, flags: number) {
  const estimate = Math.max(1e-7, estimated);
  const believed = own > estimate / BELIEVED_WITHIN && own < estimate * BELIEVED_WITHIN;
  const Rrs = believed ? own : estimate;
  return {
    Rrs,
    measured: believed ? 1 : 0,
    level: softLog(Rrs),
    flags: raised(flags, DOUBTFUL, !believed && !Number.isNaN(own)),
  };
}

/** From the first network's ln(bbp / Rrs at the green band). */
export const bbpOf = (lnRatio: number, green: number) => green * Math.exp(lnRatio);

export const nonWaterOf = (Rrs: number, bbp: number, { aw, bbw }: Water) =>
  qaaAbsorption(Rrs, bbw + bbp) - aw;

export function splitByShares(first: number, second: number, found: NonWater) {
  const [a380, a443] = [held(found.a380), held(found.a443)];
  const [zeta, share] = [(a380 / a443) * sigmoid(first), sigmoid(second)];
  const xi = zeta + (a380 / a443 - zeta) / share;
  return { zeta, xi, adg: a443 * share, aph: a443 * sigmoid(-second) };
}

export function splitByLogs(first: number, second: number, found: NonWater) {
  const [a380, a443] = [held(found.a380), held(found.a443)];
  const [zeta, xi] = [Math.exp(first), Math.exp(second)];
  const adg = (a380 - zeta * a443) / (xi - zeta);
  return { zeta, xi, adg, aph: a443 - adg };
}

export const detritusFeature = (value: number) => Math.log(100 * held(value || 0));
export const detritusByShare = (output: number, adg: number) => adg * sigmoid(output);
export const detritusByLog = (output: number) => Math.exp(output) / 100;

export const totalsFlags = ({ a380, a443 }: NonWater, flags: number) =>
  raised(flags, NON_PHYSICAL, !(a380 > 0 && a443 > 0));

/** The absorption at 443 nm, if water can have it. Where only aph is negative, the rest is kept as doubtful. */
export function screenedAbsorption(adg: number, ad: number, aph: number, before: number) {
  const ag = adg - ad;
  const physical = isPositive(ag) && isPositive(ad) && (isPositive(aph) || !(aph > 0));
  const flags = raised(before, NON_PHYSICAL, !physical);
  return {
    ag_443: unlessEmpty(ag, flags),
    ad_443: unlessEmpty(ad, flags),
    aph_443: isPositive(aph) ? unlessEmpty(aph, flags) : NaN,
    flags: raised(flags, DOUBTFUL, !isPositive(aph)),
  };
}

/** At one band. Where only the absorption fails, the pixel is doubtful. */
export function screenedIops(Rrs: number, bbp: number, bbw: number, flags: number) {
  const a = qaaAbsorption(Rrs, bbw + bbp);
  const physical = Rrs > 0 && isPositive(a);
  return {
    a: physical && !isEmpty(flags) ? a : NaN,
    bbp: unlessEmpty(bbp, flags),
    flags: raised(flags, DOUBTFUL, !physical),
  };
}
