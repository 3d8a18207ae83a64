// Light that leaves the water at another wavelength than it came in with.
import { interpolate } from './spectrum';

const RAMAN = {
  bandsNm: [412, 443, 488, 531, 551, 667],
  alpha: [0.003, 0.004, 0.011, 0.015, 0.017, 0.018],
  beta1: [0.014, 0.015, 0.01, 0.01, 0.01, 0.01],
  beta2: [-0.022, -0.023, -0.051, -0.07, -0.08, -0.081],
};

/**
 * Raman reflectance as a share of the elastic, from Rrs at 440 and 550 nm (Lee et al. 2013,
 * J. Geophys. Res. Oceans 118, 4241). Beyond their bands, the nearest band's coefficients hold.
 */
export function ramanFactor(wavelengthNm: number): (Rrs440: number, Rrs550: number) => number {
  const nm = Math.min(667, Math.max(412, wavelengthNm));
  const [alpha, beta1, beta2] = [RAMAN.alpha, RAMAN.beta1, RAMAN.beta2].map((table) =>
    interpolate(RAMAN.bandsNm, table, nm),
  );
  return (Rrs440, Rrs550) => (alpha * Rrs440) / Rrs550 + beta1 * Rrs550 ** beta2;
}

const FLUORESCENCE = { peakNm: 685, sdNm: 10.6 };

/**
 * The reflectance of chlorophyll's fluorescence, in a box model: cells absorb over 300 nm of the
 * visible and emit in all directions, and both the sunlight and the red light fade with depth.
 */
export function fluorescence(
  wavelengthNm: number,
  { aph440, a440, quantumYield }: { aph440: number; a440: number; quantumYield: number },
): number {
  const { peakNm, sdNm } = FLUORESCENCE;
  const perNm =
    Math.exp(-0.5 * ((wavelengthNm - peakNm) / sdNm) ** 2) / (sdNm * Math.sqrt(2 * Math.PI));
  // Over the visible, aph averages 0.55 of aph(440), and a photon has 1 / 0.8 of a red one's energy.
  const emitted = quantumYield * 0.55 * aph440 * 300 * 0.8;
  const [kdVisible, aRed] = [1.2 * (a440 / 2 + 0.1), 0.48 + 0.4 * aph440];
  return (0.54 * emitted * perNm) / (4 * Math.PI * (kdVisible + aRed));
}
