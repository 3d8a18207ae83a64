export interface RegularAxis {
  firstNm: number;
  stepNm: number;
}

/** Linear interpolation in a table on a regular axis. It does not extrapolate. */
export function sampleTable(values: ArrayLike<number>, axis: RegularAxis, nm: number): number {
  const position = (nm - axis.firstNm) / axis.stepNm;
  const last = values.length - 1;
  if (!(position >= 0 && position <= last)) throw new RangeError(`${nm} nm is outside the table`);
  const below = Math.min(Math.floor(position), last - 1);
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}

/** Linear interpolation in a spectrum on any rising axis; NaN outside it. */
export function interpolate(
  axisNm: readonly number[],
  values: ArrayLike<number>,
  nm: number,
): number {
  const above = axisNm.findIndex((wavelength) => wavelength >= nm);
  if (axisNm[above] === nm) return values[above];
  if (above < 1) return NaN;
  const share = (nm - axisNm[above - 1]) / (axisNm[above] - axisNm[above - 1]);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/** The index of the band nearest to a wavelength, or -1 if none is within the tolerance. */
export function nearestBand(
  bandsNm: readonly number[],
  nm: number,
  toleranceNm = Infinity,
): number {
  const distances = bandsNm.map((band) => Math.abs(band - nm));
  const least = Math.min(...distances);
  return least <= toleranceNm ? distances.indexOf(least) : -1;
}
