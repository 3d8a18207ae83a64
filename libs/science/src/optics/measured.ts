/** Many spectra on one rising axis, an array for each band. Any value may be NaN. */
export interface Measured {
  bandsNm: readonly number[];
  values: readonly ArrayLike<number>[];
  /** The number of spectra. */
  length: number;
}

/** How to reach a wavelength from the bands on either side. Both are one band where it has one neighbour. */
export interface Link {
  below: number;
  above: number;
  /** The weight of `above`. */
  share: number;
  /** The distance to the nearer band, or 0 where the two are close enough for a straight line. */
  shiftNm: number;
}

const STRAIGHT_LINE_GAP_NM = 10;
const MAX_PLANS = 2000;

/** Links a wavelength to the bands that are `present`. Nothing, if there are none. */
export function linkTo(
  bandsNm: readonly number[],
  present: readonly number[],
  nm: number,
): Link | undefined {
  const lower = present.findLast((band) => bandsNm[band] <= nm);
  const upper = present.find((band) => bandsNm[band] >= nm);
  const [below, above] = [lower ?? upper, upper ?? lower];
  if (below === undefined || above === undefined) return undefined;
  const gap = bandsNm[above] - bandsNm[below];
  const nearest = Math.min(Math.abs(nm - bandsNm[below]), Math.abs(bandsNm[above] - nm));
  return {
    below,
    above,
    share: gap > 0 ? (nm - bandsNm[below]) / gap : 0,
    shiftNm: gap > 0 && gap <= STRAIGHT_LINE_GAP_NM ? 0 : nearest,
  };
}

export const nearerOf = ({ below, above, share }: Link) => (share <= 0.5 ? below : above);

/** On the straight line where there is one, and else the nearer band's value. */
export function valueAt({ values }: Measured, link: Link, row: number): number {
  if (link.shiftNm > 0) return values[nearerOf(link)][row];
  return (1 - link.share) * values[link.below][row] + link.share * values[link.above][row];
}

function markGaps(band: ArrayLike<number>, gapped: Uint8Array): void {
  for (let row = 0; row < gapped.length; row++) if (Number.isNaN(band[row])) gapped[row] = 1;
}

/** Gives each row a plan made from the bands that it has. Rows with the same gaps share one. */
export function planByGaps<Plan>(
  { values, length }: Measured,
  makePlan: (present: number[]) => Plan,
): (row: number) => Plan {
  const plans = new Map<string, Plan>();
  const planFor = (row: number) => {
    let gaps = '';
    for (let band = 0; band < values.length; band++)
      if (Number.isNaN(values[band][row])) gaps += `${band},`;
    const plan =
      plans.get(gaps) ?? makePlan(values.flatMap((band, b) => (Number.isNaN(band[row]) ? [] : b)));
    if (plans.size < MAX_PLANS) plans.set(gaps, plan);
    return plan;
  };
  const gapped = new Uint8Array(length);
  for (const band of values) markGaps(band, gapped);
  let whole: Plan | undefined;
  return (row) => (gapped[row] ? planFor(row) : (whole ??= planFor(row)));
}

/** Any quantity at one wavelength, with no model: interpolated, or from a band within the tolerance. */
export function sampleAt(measured: Measured, nm: number, toleranceNm: number): Float64Array {
  const linkOf = planByGaps(measured, (present) => linkTo(measured.bandsNm, present, nm));
  return Float64Array.from({ length: measured.length }, (_, row) => {
    const link = linkOf(row);
    return link && link.shiftNm <= toleranceNm ? valueAt(measured, link, row) : NaN;
  });
}
