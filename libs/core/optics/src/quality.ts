import { linkTo, nearerOf, planByGaps, valueAt, type Link, type Measured } from './measured';
import { cosineWith, nearestType, typesOf } from './nearest-type';
import { TYPE_BANDS_NM, TYPE_LOWER, TYPE_MEANS, TYPE_UPPER } from './water-types';

const TOLERANCE_NM = 6;
const LEAST_BANDS = 4;
/** Rows with the same gaps are scored together, up to this many. */
const MOST_ROWS = 512;

/** One value for each spectrum, and NaN for one with fewer than four of the reference bands. */
export interface Quality {
  /** From 1, the clearest, to 23. */
  waterType: Float64Array;
  cosine: Float64Array;
  /** The share of the bands that lie within the type's bounds. */
  score: Float64Array;
}

/** The reference bands that a spectrum has. A measured band stands for one of them at most: the nearer, or else the longer. */
function referenceBands(bandsNm: readonly number[], present: readonly number[]) {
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
  const lengths = TYPE_MEANS.map((mean) => Math.hypot(...bands.map(({ band }) => mean[band])));
  /** A table's values at those bands, type by type, for spectra of unit length. */
  const scaled = (table: readonly (readonly number[])[], factor = 1) =>
    Float64Array.from(
      table.flatMap((values, type) =>
        bands.map(({ band }) => (factor * values[band]) / lengths[type]),
      ),
    );
  return {
    links: bands.map(({ link }) => link),
    types: typesOf(scaled(TYPE_MEANS), TYPE_MEANS.length),
    lower: scaled(TYPE_LOWER, 0.995),
    upper: scaled(TYPE_UPPER, 1.005),
  };
}

type Plan = ReturnType<typeof referenceBands>;

/** Some rows' spectra at the reference bands, row by row, and the sum of squares of each. */
interface Run {
  start: number;
  rows: number;
  Rrs: Float64Array;
  squares: Float64Array;
}

function gather(measured: Measured, links: readonly Link[], band: number, run: Run): void {
  const { start, rows, Rrs, squares } = run;
  const [link, bands] = [links[band], links.length];
  for (let row = 0; row < rows; row++) {
    const value = valueAt(measured, link, start + row);
    Rrs[row * bands + band] = value;
    squares[row] += value * value;
  }
}

function score({ types, lower, upper }: Plan, run: Run, quality: Quality): void {
  const { start, rows, Rrs, squares } = run;
  const { bands } = types;
  let type = 0;
  for (let row = 0; row < rows; row++) {
    const at = row * bands;
    const length = Math.sqrt(squares[row]);
    if (!(length > 0 && length < Infinity)) continue;
    for (let i = at; i < at + bands; i++) Rrs[i] /= length;
    // Neighbouring pixels are alike, so the last one's type is a good guess.
    type = nearestType(types, Rrs, at, type);
    let passing = 0;
    for (let i = at, bound = type * bands; i < at + bands; i++, bound++)
      if (Rrs[i] >= lower[bound] && Rrs[i] <= upper[bound]) passing++;
    quality.waterType[start + row] = type + 1;
    quality.cosine[start + row] = cosineWith(types, type, Rrs, at);
    quality.score[start + row] = passing / bands;
  }
}

/** The water type and quality-assurance score of Wei, Lee and Shang 2016. */
export function qualityOf(measured: Measured): Quality {
  const empty = () => new Float64Array(measured.length).fill(NaN);
  const quality = { waterType: empty(), cosine: empty(), score: empty() };
  const planOf = planByGaps(measured, (present) => referenceBands(measured.bandsNm, present));
  const Rrs = new Float64Array(MOST_ROWS * TYPE_BANDS_NM.length);
  const squares = new Float64Array(MOST_ROWS);
  for (let start = 0, rows: number; start < measured.length; start += rows) {
    const [plan, most] = [planOf(start), Math.min(MOST_ROWS, measured.length - start)];
    rows = 1;
    while (rows < most && planOf(start + rows) === plan) rows++;
    if (plan.links.length < LEAST_BANDS) continue;
    const run = { start, rows, Rrs, squares: squares.fill(0, 0, rows) };
    for (let band = 0; band < plan.links.length; band++) gather(measured, plan.links, band, run);
    score(plan, run, quality);
  }
  return quality;
}
