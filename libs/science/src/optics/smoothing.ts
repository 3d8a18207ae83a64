/** With less of its triangle than this under good channels, a wavelength has no value. */
const LEAST_COVER = 0.6;

/**
 * Gives a function that convolves a spectrum with triangles at evenly spaced wavelengths, whose full
 * width at half maximum is their spacing. Channels that are NaN are left out. It reuses its result.
 */
export function triangularSmoother(firstNm: number, stepNm: number, count: number) {
  // One spare triangle at each end.
  const [sums, weights] = [new Float64Array(count + 2), new Float64Array(count + 2)];
  const smoothed = new Float64Array(count);
  return (channelsNm: ArrayLike<number>, values: ArrayLike<number>): Float64Array => {
    sums.fill(0);
    weights.fill(0);
    const last = channelsNm.length - 1;
    for (let i = 0; i <= last; i++) {
      const position = (channelsNm[i] - firstNm) / stepNm + 1;
      if (!(position >= 0 && position < count + 1)) continue;
      const [before, after] = [Math.max(0, i - 1), Math.min(last, i + 1)];
      const widthNm = Math.abs(channelsNm[after] - channelsNm[before]) / (after - before);
      if (Number.isNaN(values[i] + widthNm)) continue;
      const below = Math.floor(position);
      const upper = widthNm * (position - below);
      sums[below] += (widthNm - upper) * values[i];
      weights[below] += widthNm - upper;
      sums[below + 1] += upper * values[i];
      weights[below + 1] += upper;
    }
    for (let k = 0; k < count; k++)
      smoothed[k] = weights[k + 1] >= LEAST_COVER * stepNm ? sums[k + 1] / weights[k + 1] : NaN;
    return smoothed;
  };
}

/** Linear interpolation from one rising axis to another, into `out`. NaN outside the first. */
export function interpolateOnto(
  fromNm: ArrayLike<number>,
  values: ArrayLike<number>,
  toNm: ArrayLike<number>,
  out: Float64Array = new Float64Array(toNm.length),
): Float64Array {
  for (let i = 0, at = 0; i < toNm.length; i++) {
    while (at < fromNm.length - 2 && !(fromNm[at + 1] >= toNm[i]) && toNm[i] > 0) at++;
    const share = (toNm[i] - fromNm[at]) / (fromNm[at + 1] - fromNm[at]);
    out[i] = share >= 0 && share <= 1 ? values[at] + share * (values[at + 1] - values[at]) : NaN;
  }
  return out;
}
