// The OCI algorithm (Hu et al. 2012, 2019; O'Reilly and Werdell 2019), as in NASA's 2022 reprocessing.
import { fastExp, fastLog, nearestBand } from '@nearblue/optics';
import { EMPTY_FLAGS, emptyValues, screen, type Derived, type Spectra } from '@nearblue/product';

interface BandRatio {
  bluesNm: readonly number[];
  /** Of a polynomial in log10(greatest blue / green), from the constant up. */
  coefficients: readonly number[];
  /** For the colour index, brings the green band to 555 nm. */
  to555?: (Rrs: number) => number;
}

const log10 = (x: number) => Math.LOG10E * fastLog(x);
const exp10 = (x: number) => fastExp(Math.LN10 * x);

const shift = (below: number, p: number, q: number, m: number, n: number) => (Rrs: number) =>
  Rrs < below ? exp10(p * log10(Rrs) - q) : m * Rrs - n;

const OC4: BandRatio = {
  bluesNm: [443, 490, 510],
  coefficients: [0.32814, -3.20725, 3.22969, -1.36769, -0.81739],
};
/** These have not been checked against NASA's own file. */
const NOAA20: BandRatio = {
  bluesNm: [445, 489],
  coefficients: [0.28153, -2.65472, 1.30882, 1.31521, -2.08622],
};

/** NOAA-21 and PACE take those of the sensor with the nearest bands. */
const RATIOS: Record<string, BandRatio> = {
  seawifs: OC4,
  'modis-aqua': {
    bluesNm: [443, 488],
    coefficients: [0.26294, -2.64669, 1.28364, 1.08209, -1.76828],
    to555: shift(0.001723, 0.986, 0.081495, 1.031, 0.000216),
  },
  'viirs-snpp': {
    bluesNm: [443, 486],
    coefficients: [0.23548, -2.63001, 1.65498, 0.16117, -1.37247],
    to555: shift(0.001597, 0.988, 0.062195, 1.014, 0.000128),
  },
  'viirs-noaa20': NOAA20,
  'viirs-noaa21': NOAA20,
  'pace-oci': OC4,
};

/** In mg/m3: the colour index serves up to the first, and the band ratio from the second. */
const BLEND = [0.25, 0.35];
const [LEAST_RATIO, GREATEST_RATIO] = [0.21, 30];

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--)
    sum = sum * x + coefficients[power];
  return sum;
}

/** In mg/m3. It is NaN where the spectrum is no water's, or its band ratio is beyond the algorithm. */
export function chlorophyllOci(sensor: string, spectra: Spectra): Float32Array {
  const { bluesNm, coefficients, to555 } = RATIOS[sensor];
  const at = (nm: number) => spectra.Rrs[nearestBand(spectra.bandsNm, nm)];
  const [blues, green, red] = [bluesNm.map(at), at(555), at(670)];
  const flags = screen(spectra);
  const chl = emptyValues(flags.length);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const line = blues[0][i] + ((555 - 443) / (670 - 443)) * (red[i] - blues[0][i]);
    const index = Math.min(0, (to555 ? to555(green[i]) : green[i]) - line);
    let value = exp10(-0.4287 + 230.47 * index);
    if (value > BLEND[0]) {
      let ratio = 0;
      for (let b = 0; b < blues.length; b++) ratio = Math.max(ratio, blues[b][i] / green[i]);
      if (ratio < LEAST_RATIO || ratio > GREATEST_RATIO) continue;
      const byRatio = exp10(polynomial(coefficients, log10(ratio)));
      value += (byRatio - value) * Math.min(1, (value - BLEND[0]) / (BLEND[1] - BLEND[0]));
    }
    chl[i] = Math.min(1000, Math.max(0.001, value));
  }
  return chl;
}

export const chlorophyll: Derived = {
  name: 'chlor_a',
  longName: 'Chlorophyll-a concentration by the OCI algorithm, from the mean reflectance',
  units: 'mg m-3',
  standardName: 'mass_concentration_of_chlorophyll_a_in_sea_water',
  version: 1,
  derive: chlorophyllOci,
};
