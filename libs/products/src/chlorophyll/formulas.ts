import { isEmpty } from '@nearblue/product';

/** In mg/m3: the colour index serves up to the first, and the band ratio from the second. */
const BLEND = [0.25, 0.35];
const [LEAST_RATIO, GREATEST_RATIO] = [0.21, 30];

const log10 = (x: number) => Math.LOG10E * Math.log(x);
const exp10 = (x: number) => Math.exp(Math.LN10 * x);

/** Brings a green band to 555 nm: by a power law below a limit, and by a straight line above it. */
export const greenAt555 = (Rrs: number, [below, p, q, m, n]: readonly number[]) =>
  Rrs < below ? exp10(p * log10(Rrs) - q) : m * Rrs - n;

interface Reflectance {
  /** Three, from 443 nm up. A sensor with two repeats one. */
  blues: readonly number[];
  green: number;
  at555: number;
  red: number;
}

/** `coefficients` are of a quartic in log10(greatest blue / green), from the constant up. */
export function oci(
  { blues, green, at555, red }: Reflectance,
  [c0, c1, c2, c3, c4]: readonly number[],
  flags: number,
): number {
  const line = blues[0] + ((555 - 443) / (670 - 443)) * (red - blues[0]);
  const byIndex = exp10(-0.4287 + 230.47 * Math.min(0, at555 - line));
  const blended = () => {
    const ratio = Math.max(blues[0], blues[1], blues[2]) / green;
    const x = log10(ratio);
    const byRatio = exp10(c0 + x * (c1 + x * (c2 + x * (c3 + x * c4))));
    const share = Math.min(1, (byIndex - BLEND[0]) / (BLEND[1] - BLEND[0]));
    return ratio < LEAST_RATIO || ratio > GREATEST_RATIO
      ? NaN
      : byIndex * (1 - share) + byRatio * share;
  };
  const value = byIndex > BLEND[0] ? blended() : byIndex;
  return isEmpty(flags) ? NaN : Math.min(1000, Math.max(0.001, value));
}
