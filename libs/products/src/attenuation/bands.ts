import { UV_BANDS_NM } from '../uv-reflectance';

export const KD_BANDS_NM = [...UV_BANDS_NM, 412, 490];
export const DEPTH_BANDS_NM = [360, 380];

export const KD_NAMES = KD_BANDS_NM.map((nm) => `Kd_${nm}`);

/** Where absorption and backscattering are given. */
export const iopBandsNm = (visibleNm: readonly number[]) => [
  ...new Set([...UV_BANDS_NM, ...visibleNm]),
];

/** The UV bands that a spectrum may have, beyond those that its sensor always has. */
export const optionalBandsNm = (bandsNm: readonly number[]) =>
  UV_BANDS_NM.filter((nm) => !bandsNm.includes(nm));
