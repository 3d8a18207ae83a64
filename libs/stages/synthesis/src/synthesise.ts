import { pureSeawater } from '@nearblue/optics';
import { drawConstituents, reflectanceOf } from './ioccg';
import { shapeSampler, SHIPPED_SHAPES } from './phytoplankton';
import { seededRandom } from './random';

export interface SynthesisOptions {
  count: number;
  seed: number;
  /** From 350 to 800 nm. A seed gives the same waters at any wavelengths. */
  wavelengthsNm: readonly number[];
  /** aph(440) is drawn log-uniformly between these, in 1/m. */
  aph440Range?: readonly [number, number];
}

/** Simulated Rrs spectra, as one array for each wavelength. */
export function synthesise(options: SynthesisOptions): Float32Array[] {
  const { count, seed, wavelengthsNm, aph440Range: [least, greatest] = [0.001, 20] } = options;
  const random = seededRandom(seed);
  const drawShape = shapeSampler(SHIPPED_SHAPES, wavelengthsNm);
  const water = wavelengthsNm.map(pureSeawater);
  const Rrs = wavelengthsNm.map(() => new Float32Array(count));
  for (let i = 0; i < count; i++) {
    const aph440 = least * (greatest / least) ** random.uniform();
    const constituents = drawConstituents(aph440, random.uniform);
    drawShape(aph440, random).forEach((shape, band) => {
      Rrs[band][i] = reflectanceOf(constituents, shape, water[band]);
    });
  }
  return Rrs;
}
