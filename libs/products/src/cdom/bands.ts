import { nearestBand } from '@nearblue/science/optics';

export const UV_NM = 380;

/** Which of a sensor's bands stand for 410, 443, 490, 555 and 670 nm. */
export const visibleAmong = (bandsNm: readonly number[]) =>
  [410, 443, 490, 555, 670].map((nm) => nearestBand(bandsNm, nm));

/** The six bands that the chain works at. */
export const chainBandsNm = (bandsNm: readonly number[]) => [
  UV_NM,
  ...visibleAmong(bandsNm).map((band) => bandsNm[band]),
];

/** Places among those six. */
export const [UV, BLUE, GREEN] = [0, 2, 4];
