import { linkTo, nearerOf, planByGaps, valueAt, type Link, type Measured } from './measured';
import { TYPE_BANDS_NM, TYPE_LOWER, TYPE_MEANS, TYPE_UPPER } from './water-types';

const TOLERANCE_NM = 6;
const LEAST_BANDS = 4;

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
  return {
    bands,
    lengths: TYPE_MEANS.map((mean) => Math.hypot(...bands.map(({ band }) => mean[band]))),
  };
}

/** The water type and quality-assurance score of Wei, Lee and Shang 2016. */
export function qualityOf(measured: Measured): Quality {
  const empty = () => new Float64Array(measured.length).fill(NaN);
  const quality = { waterType: empty(), cosine: empty(), score: empty() };
  const planOf = planByGaps(measured, (present) => referenceBands(measured.bandsNm, present));
  for (let row = 0; row < measured.length; row++) {
    const { bands, lengths } = planOf(row);
    const Rrs = bands.map(({ link }) => valueAt(measured, link, row));
    const length = Math.hypot(...Rrs);
    if (bands.length < LEAST_BANDS || !(length > 0 && length < Infinity)) continue;
    let [type, cosine] = [0, -Infinity];
    for (let next = 0; next < TYPE_MEANS.length; next++) {
      let dot = 0;
      for (let i = 0; i < bands.length; i++) dot += Rrs[i] * TYPE_MEANS[next][bands[i].band];
      if (dot / lengths[next] / length <= cosine) continue;
      type = next;
      cosine = dot / lengths[next] / length;
    }
    const passing = bands.filter(({ band }, i) => {
      const scaled = (Rrs[i] / length) * lengths[type];
      return scaled >= 0.995 * TYPE_LOWER[type][band] && scaled <= 1.005 * TYPE_UPPER[type][band];
    });
    quality.waterType[row] = type + 1;
    quality.cosine[row] = cosine;
    quality.score[row] = passing.length / bands.length;
  }
  return quality;
}
