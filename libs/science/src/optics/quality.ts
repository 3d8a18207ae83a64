import { Workspace } from '../kernels';
import { linkTo, nearerOf, planByGaps, valueAt, type Link, type Measured } from './measured';
import { TYPE_BANDS_NM, TYPE_LOWER, TYPE_MEANS, TYPE_UPPER } from './water-types';

const TOLERANCE_NM = 6;
export const LEAST_QUALITY_BANDS = 4;
/** Rows with the same gaps are scored together, up to this many. */
const MOST_ROWS = 512;
/** From one band's values to the next one's. The gap keeps them from sharing cache sets. */
const STEP = MOST_ROWS + 8;

/** One value for each spectrum, and NaN for one with fewer than four of the reference bands. */
export interface Quality {
  /** From 1, the clearest, to 23. */
  waterType: Float64Array;
  cosine: Float64Array;
  /** The share of the bands that lie within the type's bounds. */
  score: Float64Array;
}

/** The reference bands that a spectrum has. A measured band stands for one of them at most: the nearer, or else the longer. */
export function referenceBands(bandsNm: readonly number[], present: readonly number[]) {
  const linked = TYPE_BANDS_NM.flatMap((nm, band) => {
    const link = linkTo(bandsNm, present, nm);
    return link && link.shiftNm <= TOLERANCE_NM ? [{ band, link }] : [];
  });
  const sourceOf = (link: Link) =>
    link.shiftNm === 0 && link.below !== link.above ? NaN : nearerOf(link);
  const bands = linked.filter(
    ({ band, link }) =>
      !linked.some(
        (other) =>
          sourceOf(other.link) === sourceOf(link) &&
          (other.link.shiftNm - link.shiftNm || band - other.band) < 0,
      ),
  );
  // For spectra of unit length at those bands, in the order that `scoreSpectra` takes.
  const table = TYPE_MEANS.flatMap((mean, type) => {
    const length = Math.hypot(...bands.map(({ band }) => mean[band]));
    return bands
      .flatMap(({ band }) => [
        mean[band],
        0.995 * TYPE_LOWER[type][band],
        1.005 * TYPE_UPPER[type][band],
      ])
      .map((value) => value / length);
  });
  const links = bands.map(({ link }) => link);
  return { links, bands: links.map(nearerOf), table: new Float64Array(table) };
}

function gather(measured: Measured, link: Link, start: number, into: Float64Array): void {
  for (let row = 0; row < into.length; row++) into[row] = valueAt(measured, link, start + row);
}

let space: Workspace | undefined;

/** The water type and quality-assurance score of Wei, Lee and Shang 2016. */
export function qualityOf(measured: Measured): Quality {
  const columns = Array.from({ length: 3 }, () => new Float64Array(measured.length).fill(NaN));
  const planOf = planByGaps(measured, (present) => referenceBands(measured.bandsNm, present));
  space ??= new Workspace();
  for (let start = 0, rows: number; start < measured.length; start += rows) {
    const [plan, most] = [planOf(start), Math.min(MOST_ROWS, measured.length - start)];
    rows = 1;
    while (rows < most && planOf(start + rows) === plan) rows++;
    const bands = plan.links.length;
    if (bands < LEAST_QUALITY_BANDS) continue;
    space.top = 0;
    const [spectra, results] = [space.take(8 * STEP * bands), space.take(8 * STEP * 3)];
    const table = space.put(plan.table);
    const { buffer, kernels } = space;
    const column = (address: number, c: number) =>
      new Float64Array(buffer, address + 8 * STEP * c, rows);
    plan.links.forEach((link, band) => gather(measured, link, start, column(spectra, band)));
    kernels.scoreSpectra(spectra, rows, 8 * STEP, bands, table, TYPE_MEANS.length, results);
    columns.forEach((all, c) => all.set(column(results, c), start));
  }
  const [waterType, cosine, score] = columns;
  return { waterType, cosine, score };
}
