import { solarIrradiance } from '../optics';
import { logUniform, type Random } from './random';

/** Standard deviations. All but the gain are in 1/sr. */
const NOISE = {
  /** Calibration: each of the sensor's bands has its own. */
  gain: 0.01,
  /** The detector's at 440 nm, from a mean of many pixels to a single one. It is more where there is less sunlight. */
  floor: [2.5e-6, 5e-5],
  /** Glint that the correction left, the same in every band. */
  offset: 2.5e-5,
  /** Skylight or haze that it left, at 440 nm. It rises to the blue as molecular scattering does. */
  haze: 5e-5,
};

/**
 * Spectra as an instrument would report them. What a correction leaves is smooth in wavelength, so
 * the UV bands get it too: a network then continues a dark spectrum, and does not take it for an error.
 */
export function asMeasured(
  Rrs: readonly Float32Array[],
  wavelengthsNm: readonly number[],
  random: Random,
  isSensorBand = (band: number) => wavelengthsNm[band] > 400,
): Float32Array[] {
  const { normal } = random;
  const bands = wavelengthsNm.map((nm, band) => ({
    clean: Rrs[band],
    noisy: new Float32Array(Rrs[band].length),
    hazeShape: (440 / nm) ** 4,
    floorShape: solarIrradiance(440) / solarIrradiance(nm),
    gain: isSensorBand(band) ? NOISE.gain : 0,
  }));
  for (let i = 0; i < Rrs[0].length; i++) {
    const floor = logUniform(NOISE.floor[0], NOISE.floor[1], random);
    const [offset, haze] = [NOISE.offset * normal(), NOISE.haze * normal()];
    for (const { clean, noisy, hazeShape, floorShape, gain } of bands) {
      const own = Math.sqrt((floor * floorShape) ** 2 + (gain * clean[i]) ** 2);
      noisy[i] = clean[i] + own * normal() + offset + haze * hazeShape;
    }
  }
  return bands.map(({ noisy }) => noisy);
}
