// The albedo of a water that chlorophyll alone describes: Yu et al. 2022, sections 2.1.2 and 2.1.3.
import { pureSeawater, RADIANS, sampleTable } from '@nearblue/science/optics';
import integrals from './case1-integrals.json' with { type: 'json' };
import { interpolateIn } from './interpolate';
import { DIFFUSE_SHARE, directAlbedo, roughness } from './surface';

// Bricaud et al. 1998, J. Geophys. Res. 103, 31033: the particles' absorption is A Chl^E.
const AXIS = { firstNm: 400, stepNm: 10 };
const A = [
  0.04332, 0.0467, 0.04948, 0.0513, 0.05202, 0.04793, 0.04455, 0.04153, 0.03774, 0.03412, 0.02882,
  0.02318, 0.01894, 0.01599, 0.01372, 0.01183, 0.01003, 0.00904, 0.008809, 0.008944, 0.008543,
  0.008528, 0.008957, 0.009324, 0.00973, 0.0103, 0.01333, 0.01989, 0.0183, 0.008683, 0.003934,
];
const E = [
  0.7026, 0.6882, 0.6712, 0.6543, 0.635, 0.6151, 0.6124, 0.6129, 0.6065, 0.62, 0.6557, 0.706,
  0.7551, 0.792, 0.8218, 0.8385, 0.8413, 0.8364, 0.8276, 0.8117, 0.8049, 0.8248, 0.8438, 0.8455,
  0.8374, 0.8142, 0.823, 0.8177, 0.8352, 0.9314, 1.013,
];

const LEAST_CHL = 0.02;

function particlesAt(nm: number): (chl: number) => number {
  const [factor, exponent] = [A, E].map((table) => sampleTable(table, AXIS, nm));
  return (chl) => factor * chl ** exponent;
}

/** Morel and Maritorena 2001, J. Geophys. Res. 106, 7163, eqs. 13 and 16. */
export function case1Optics(nm: number): (chl: number) => { a: number; bb: number; bbw: number } {
  const [{ aw, bbw }, water440] = [nm, 440].map(pureSeawater);
  const [ap, ap440] = [nm, 440].map(particlesAt);
  const yellow = 0.2 * Math.exp(-0.014 * (nm - 440));
  return (given) => {
    const chl = Math.max(LEAST_CHL, given);
    const decades = Math.log10(chl);
    const v = chl < 2 ? 0.5 * (decades - 0.3) : 0;
    const bbp = 0.416 * chl ** 0.766 * (0.002 + 0.01 * (0.5 - 0.25 * decades) * (nm / 550) ** v);
    return { a: aw + ap(chl) + yellow * (water440.aw + ap440(chl)), bb: bbw + bbp, bbw };
  };
}

/** The albedo at each band. */
export type Case1Scheme = (chl: number, sunDeg: number, windMs: number) => number[];

/** Eq. 8 over the hemisphere. Only bb / a is left to do, since the rest is integrated in advance. */
export function chlorophyllScheme(bandsNm: readonly number[]): Case1Scheme {
  const { wavelengthsNm, chl: chls, sunsDeg, windsMs, values } = integrals;
  const byWavelength = { axes: [wavelengthsNm], width: values[0].length, values: values.flat() };
  const atBands = bandsNm.map((nm) => interpolateIn(byWavelength, [nm]));
  const grid = {
    axes: [chls.map(Math.log), sunsDeg, windsMs],
    width: bandsNm.length,
    values: values[0].flatMap((_, point) => atBands.map((band) => band[point])),
  };
  const optics = bandsNm.map(case1Optics);
  return (chl, sunDeg, windMs) =>
    interpolateIn(grid, [Math.log(chl), sunDeg, windMs]).map((integral, band) => {
      const { a, bb } = optics[band](chl);
      return (integral * bb) / a;
    });
}

/** The cosine of the angle that stands for diffuse light (Morel and Gentili 1991). */
const DIFFUSE_MU = 0.676;

/** Eqs. 9 and 10, after Jin et al. 2011. */
export function jinScheme(bandsNm: readonly number[]): Case1Scheme {
  const optics = bandsNm.map(case1Optics);
  return (chl, sunDeg, windMs) => {
    const [sigma, mu] = [roughness(windMs), Math.cos(sunDeg * RADIANS)];
    const inner = 0.48168549 - 0.014894708 * sigma - 0.20703885 * sigma ** 2;
    const [direct, diffuse] = [mu, DIFFUSE_MU].map((beam) => 1 - directAlbedo(beam, sigma));
    return optics.map((at) => {
      const { a, bb, bbw } = at(chl);
      const h = bbw / bb;
      const leaving = (beam: number) => {
        const R = (bb / a) * (0.6279 - 0.2227 * h - 0.0513 * h * h + (-0.3119 + 0.2465 * h) * beam);
        return (R * (1 - inner)) / (1 - inner * R);
      };
      return (
        (1 - DIFFUSE_SHARE) * direct * leaving(mu) + DIFFUSE_SHARE * diffuse * leaving(DIFFUSE_MU)
      );
    });
  };
}
