// A made-up ocean with the large features of the real one. It shows the pipeline and nothing more.
import { NADIR_ONLY, reflectanceLee2011 } from '@nearblue/products/albedo';
import { landMask } from '@nearblue/reports/maps';
import { kdLee2013, pureSeawater, reflectanceLee2004 } from '@nearblue/science/optics';
import {
  drawConstituents,
  opticsOf,
  seededRandom,
  shapeSampler,
  SHIPPED_SHAPES,
  type Optics,
} from '@nearblue/science/synthesis';
import { bell, distanceToLand, noise, sample, tabulate, type CoarseField } from './fields';

const COARSE_ROWS = 720;

/** The five subtropical gyres: centre, half-widths in degrees, and how far each lowers log10 aph(440). */
const GYRES = [
  { lat: -24, lon: -120, height: 13, width: 42, depth: 0.95 },
  { lat: 19, lon: 172, height: 13, width: 52, depth: 0.75 },
  { lat: 25, lon: -50, height: 11, width: 25, depth: 0.7 },
  { lat: -21, lon: -20, height: 11, width: 21, depth: 0.75 },
  { lat: -23, lon: 78, height: 10, width: 28, depth: 0.7 },
];

/** log10 of aph(440): clear gyres, richer subpolar and equatorial water, green coasts, and eddies. */
export async function simulatedOcean(): Promise<CoarseField> {
  const coast = distanceToLand(await landMask(COARSE_ROWS), COARSE_ROWS);
  const eddies = noise(seededRandom(7).normal, 12, 5);
  return tabulate(COARSE_ROWS, (lat, lon) => {
    const gyres = GYRES.reduce(
      (sum, gyre) =>
        sum +
        gyre.depth *
          bell(lat - gyre.lat, gyre.height) *
          bell(((lon - gyre.lon + 540) % 360) - 180, gyre.width),
      0,
    );
    const offshore = sample(coast, lat, lon);
    const coastal =
      (0.75 * Math.exp(-offshore / 0.7) + 0.3 * Math.exp(-offshore / 4)) * (1 - gyres);
    return (
      -1.85 -
      gyres +
      0.35 * bell(Math.abs(lat) - 56, 16) +
      0.15 * bell(lat, 4) +
      coastal +
      0.07 * eddies(lat, lon)
    );
  });
}

const TABLE = { least: -3.2, step: 0.002, length: 2000 };

/** A quantity at a wavelength as a function of log10 aph(440), for the average water of the IOCCG recipe. */
const curveOf =
  (quantity: (optics: Optics, bbw: number) => number) =>
  (wavelengthNm: number): ((logAph440: number) => number) => {
    const water = pureSeawater(wavelengthNm);
    // One shape throughout: the jumps between the groups' shapes would draw contours on the map.
    const [shape] = shapeSampler(SHIPPED_SHAPES, [wavelengthNm])(0.015);
    const table = Float32Array.from({ length: TABLE.length }, (_, i) => {
      const optics = opticsOf(
        drawConstituents(10 ** (TABLE.least + i * TABLE.step), () => 0.4),
        shape,
        water,
      );
      return quantity(optics, water.bbw);
    });
    return (logAph440) =>
      table[
        Math.max(0, Math.min(TABLE.length - 1, Math.round((logAph440 - TABLE.least) / TABLE.step)))
      ];
  };

export const reflectanceCurve = curveOf(({ a, bbp }, bbw) => reflectanceLee2004(a, bbw, bbp));
export const attenuationCurve = curveOf(({ a, bbp }, bbw) => kdLee2013(a, bbw + bbp, bbw, 0));
export const absorptionCurve = (part: 'ag' | 'adm' | 'aph') => curveOf((optics) => optics[part]);
/** For a sun at zenith. */
export const albedoCurve = curveOf(({ a, bbp }, bbw) =>
  reflectanceLee2011(NADIR_ONLY.hemisphere(0) ?? [], a, bbw, bbp),
);
