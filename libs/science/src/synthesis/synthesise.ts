import { pureSeawater } from '../optics';
import { REFERENCE_NM } from './inelastic';
import { drawConstituents, reflectanceOf } from './ioccg';
import { naturalWaters } from './natural';
import { ownShapeSampler, type OwnSpectra } from './own-shapes';
import { shapeSampler, SHIPPED_SHAPES } from './phytoplankton';
import { logUniform, seededRandom, type Random } from './random';

/** Raise it with any change to what a seed gives, so that stored sets are made again. */
export const SYNTHESIS_VERSION = 1;

export interface SynthesisOptions {
  count: number;
  seed: number;
  /** From 350 to 800 nm. A seed gives the same waters at any wavelengths. */
  wavelengthsNm: readonly number[];
  recipe?: 'ioccg' | 'natural';
  /** In the IOCCG's recipe, aph(440) is drawn log-uniformly between these, in 1/m. */
  aph440Range?: readonly [number, number];
  /** Their shapes are at `shapeWavelengths`. */
  own?: OwnSpectra;
}

export const shapeWavelengths = (wavelengthsNm: readonly number[]) => [
  ...wavelengthsNm,
  ...REFERENCE_NM,
];

/** Draws aph / aph(440) at `shapeWavelengths`, from the shipped statistics or a user's spectra. */
export function shapeDrawer(
  wavelengthsNm: readonly number[],
  own: OwnSpectra | undefined,
  random: Random,
) {
  const drawShipped = shapeSampler(SHIPPED_SHAPES, shapeWavelengths(wavelengthsNm));
  const drawOwn = own && ownShapeSampler(own, random);
  return (aph440: number) =>
    drawOwn && random.uniform() < own.share ? drawOwn(aph440) : drawShipped(aph440, random);
}

/** Simulated Rrs spectra, as one array for each wavelength. */
export function synthesise(options: SynthesisOptions): Float32Array[] {
  const { count, seed, wavelengthsNm, own, aph440Range: [least, greatest] = [0.001, 20] } = options;
  const random = seededRandom(seed);
  const drawShape = shapeDrawer(wavelengthsNm, own, random);
  const water = wavelengthsNm.map(pureSeawater);
  const drawIoccg = () => {
    const constituents = drawConstituents(logUniform(least, greatest, random), random.uniform);
    const shape = drawShape(constituents.aph440);
    return water.map((at, band) => reflectanceOf(constituents, shape[band], at));
  };
  const draw =
    options.recipe === 'natural' ? naturalWaters(wavelengthsNm, drawShape, random) : drawIoccg;
  const Rrs = wavelengthsNm.map(() => new Float32Array(count));
  for (let i = 0; i < count; i++) draw().forEach((value, band) => (Rrs[band][i] = value));
  return Rrs;
}
