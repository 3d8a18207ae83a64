import { fluorescence, ramanFactor } from '../optics';
import { logUniform, type Random } from './random';

/** The inelastic terms also need the water's optics here. */
export const REFERENCE_NM = [440, 550];

/**
 * Gives a function that adds Raman scattering and fluorescence to one water's elastic reflectance,
 * which is at the wavelengths and then at `REFERENCE_NM`.
 */
export function inelasticScattering(wavelengthsNm: readonly number[], random: Random) {
  const raman = wavelengthsNm.map(ramanFactor);
  return (bands: readonly { a: number; Rrs: number }[], aph440: number): number[] => {
    const [blue, green] = bands.slice(-REFERENCE_NM.length);
    const quantumYield = logUniform(0.002, 0.02, random);
    const cells = { aph440, a440: blue.a, quantumYield };
    // The sun's height and the viewing angle scale the Raman term, and the whole.
    const ramanScale = 0.7 + 0.6 * random.uniform();
    const scale = Math.exp(0.05 * random.normal());
    return wavelengthsNm.map((nm, band) => {
      const scattered = bands[band].Rrs * (1 + ramanScale * raman[band](blue.Rrs, green.Rrs));
      return scale * (scattered + fluorescence(nm, cells));
    });
  };
}
