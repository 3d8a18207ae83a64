// The asymmetry parameter of the irradiance table's cloud, from Mie theory.
import { DROPLET_RADIUS_UM } from '@nearblue/science/radiation';

const WAVELENGTHS_NM = [280, 300, 320, 340, 360, 380, 400, 450, 500, 550, 600, 650, 700];
/** Of the gamma distribution of radii, as is usual for stratus. */
const EFFECTIVE_VARIANCE = 0.1;
/** Fine enough to average out the resonances. */
const RADII_UM = Array.from({ length: 7000 }, (_, i) => 0.5 + i * 0.005);

const SELLMEIER = [
  [5.684027565e-1, 5.101829712e-3],
  [1.726177391e-1, 1.821153936e-2],
  [2.086189578e-2, 2.620722293e-2],
  [1.130748688e-1, 1.069792721e1],
];

/** Of pure water at 20 C: Daimon and Masumura 2007, Appl. Opt. 46, 3811. */
export function waterRefractiveIndex(nm: number): number {
  const um2 = (nm / 1000) ** 2;
  return Math.sqrt(SELLMEIER.reduce((sum, [b, c]) => sum + (b * um2) / (um2 - c), 1));
}

/**
 * A sphere of size parameter x and real index m: Bohren and Huffman 1983, chapter 4. With no
 * absorption, each of the coefficients a and b is sin(p) exp(ip) for some phase p, up to a sign of i.
 */
export function mieSphere(x: number, m: number): { efficiency: number; asymmetry: number } {
  const terms = Math.ceil(x + 4 * Math.cbrt(x) + 2);
  const reach = Math.max(terms, m * x);
  const logDerivatives = new Float64Array(Math.ceil(reach + 8 * Math.cbrt(reach) + 16));
  for (let n = logDerivatives.length - 1; n > 0; n--)
    logDerivatives[n - 1] = n / (m * x) - 1 / (logDerivatives[n] + n / (m * x));
  const overlap = (p: number, q: number) => Math.sin(p) * Math.sin(q) * Math.cos(p - q);

  let [psiBefore, psi, chiBefore, chi] = [Math.cos(x), Math.sin(x), -Math.sin(x), Math.cos(x)];
  let [aBefore, bBefore, scattered, forward] = [0, 0, 0, 0];
  const phase = (factor: number) => Math.atan2(factor * psi - psiBefore, factor * chi - chiBefore);
  for (let n = 1; n <= terms; n++) {
    const psiNext = ((2 * n - 1) / x) * psi - psiBefore;
    const chiNext = ((2 * n - 1) / x) * chi - chiBefore;
    psiBefore = psi;
    chiBefore = chi;
    psi = psiNext;
    chi = chiNext;
    const a = phase(logDerivatives[n] / m + n / x);
    const b = phase(logDerivatives[n] * m + n / x);
    scattered += (2 * n + 1) * (Math.sin(a) ** 2 + Math.sin(b) ** 2);
    forward += ((2 * n + 1) / (n * (n + 1))) * overlap(a, b);
    forward += ((n * n - 1) / n) * (overlap(aBefore, a) + overlap(bBefore, b));
    aBefore = a;
    bBefore = b;
  }
  return { efficiency: (2 * scattered) / x ** 2, asymmetry: (2 * forward) / scattered };
}

/** The mean over the droplets, each weighted by the light that it scatters. */
export function dropletAsymmetry(nm: number): number {
  const index = waterRefractiveIndex(nm);
  let [scattered, forward] = [0, 0];
  for (const radiusUm of RADII_UM) {
    const size = radiusUm / DROPLET_RADIUS_UM;
    const area = size ** (1 / EFFECTIVE_VARIANCE - 1) * Math.exp(-size / EFFECTIVE_VARIANCE);
    const { efficiency, asymmetry } = mieSphere((2000 * Math.PI * radiusUm) / nm, index);
    scattered += area * efficiency;
    forward += area * efficiency * asymmetry;
  }
  return Number((forward / scattered).toFixed(4));
}

export const deriveDroplets = () => ({
  credit:
    'Mie theory, with the refractive index of Daimon and Masumura 2007. Rebuild with: npm run models -- droplets',
  wavelengthsNm: WAVELENGTHS_NM,
  asymmetry: WAVELENGTHS_NM.map(dropletAsymmetry),
});
