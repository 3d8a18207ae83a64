import { qaaBandsAmong, SHAPE_RANGE_NM, shapeOf, type Shape } from './band-shift';
import { linkTo, nearerOf, planByGaps, valueAt, type Link, type Measured } from './measured';

/** No band is made from one that is further off than this. */
export const MAX_SHIFT_NM = 15;
/** Except between two that are at most this far apart. The model needs 443, 490 and 555 nm, so those are never bridged. */
const MAX_BRIDGE_NM = 70;
/** Without a model, a band this near stands for the wanted one as it is. */
const SAME_BAND_NM = 3;

export interface Resampled {
  Rrs: Float64Array[];
  /** For each band, how far each value was shifted. */
  shiftNm: Float32Array[];
}

/** How each wanted band is reached from the bands that a spectrum has, if it can be. */
export function linksTo(
  bandsNm: readonly number[],
  present: readonly number[],
  targetsNm: readonly number[],
): (Link | undefined)[] {
  return targetsNm.map((nm) => {
    const link = linkTo(bandsNm, present, nm);
    if (!link) return undefined;
    const gap = bandsNm[link.above] - bandsNm[link.below];
    const isNear = (band: number) => Math.abs(band - nm) <= MAX_SHIFT_NM;

    if (link.shiftNm > MAX_SHIFT_NM) return gap > 0 && gap <= MAX_BRIDGE_NM ? link : undefined;
    if (isNear(bandsNm[link.below]) && isNear(bandsNm[link.above])) return link;
    return { ...link, below: nearerOf(link), above: nearerOf(link), share: 0 };
  });
}

const isModelled = (nm: number) => nm >= SHAPE_RANGE_NM[0] && nm <= SHAPE_RANGE_NM[1];

function shifted(measured: Measured, link: Link, row: number, nm: number, shape?: Shape): number {
  const { bandsNm, values } = measured;
  const { below, above, share } = link;
  if (!shape || ![nm, bandsNm[below], bandsNm[above]].every(isModelled))
    return link.shiftNm <= SAME_BAND_NM ? valueAt(measured, link, row) : NaN;
  const ratio = (band: number) => values[band][row] / shape(bandsNm[band]);
  return (
    shape(nm) * (below === above ? ratio(below) : (1 - share) * ratio(below) + share * ratio(above))
  );
}

/** Reflectance at other bands: interpolated where the spectrum is dense, and elsewhere shifted by a model of the water. */
export function resampleRrs(measured: Measured, targetsNm: readonly number[]): Resampled {
  const { bandsNm, values, length } = measured;
  const Rrs = targetsNm.map(() => new Float64Array(length).fill(NaN));
  const shiftNm = targetsNm.map(() => new Float32Array(length));
  const planOf = planByGaps(measured, (present) => {
    const links = linksTo(bandsNm, present, targetsNm);
    const qaa = qaaBandsAmong(present.map((band) => bandsNm[band])).map((at) =>
      at < 0 ? -1 : present[at],
    );
    return {
      links,
      qaa,
      qaaNm: qaa.map((band) => (band < 0 ? NaN : bandsNm[band])),
      shifts: links.some((link) => link && link.shiftNm > 0),
    };
  });
  for (let row = 0; row < length; row++) {
    const { links, qaa, qaaNm, shifts } = planOf(row);
    const shape = shifts
      ? shapeOf(
          qaaNm,
          qaa.map((band) => (band < 0 ? NaN : values[band][row])),
        )
      : undefined;
    links.forEach((link, target) => {
      if (!link) return;
      Rrs[target][row] =
        link.shiftNm === 0
          ? valueAt(measured, link, row)
          : shifted(measured, link, row, targetsNm[target], shape);
      shiftNm[target][row] = link.shiftNm;
    });
  }
  return { Rrs, shiftNm };
}
