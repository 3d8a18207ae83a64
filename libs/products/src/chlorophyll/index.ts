// The OCI algorithm (Hu et al. 2012, 2019; O'Reilly and Werdell 2019), as in NASA's 2022 reprocessing.
import { vectorised } from '@nearblue/science/kernels';
import { nearestBand } from '@nearblue/science/optics';
import { screen, type Product, type Spectra } from '@nearblue/product';
import { greenAt555, oci } from './formulas';

interface BandRatio {
  bluesNm: readonly number[];
  coefficients: readonly number[];
  /** For the colour index, where the green band is not at 555 nm. */
  to555?: readonly number[];
}

const OC4: BandRatio = {
  bluesNm: [443, 490, 510],
  coefficients: [0.32814, -3.20725, 3.22969, -1.36769, -0.81739],
};

/** PACE takes those of SeaWiFS, whose bands it has. */
const RATIOS: Record<string, BandRatio> = {
  seawifs: OC4,
  'modis-aqua': {
    bluesNm: [443, 488],
    coefficients: [0.26294, -2.64669, 1.28364, 1.08209, -1.76828],
    to555: [0.001723, 0.986, 0.081495, 1.031, 0.000216],
  },
  'viirs-snpp': {
    bluesNm: [443, 486],
    coefficients: [0.23548, -2.63001, 1.65498, 0.16117, -1.37247],
    to555: [0.001597, 0.988, 0.062195, 1.014, 0.000128],
  },
  'viirs-noaa20': {
    bluesNm: [445, 489],
    coefficients: [0.28153, -2.65472, 1.30882, 1.31521, -2.08622],
  },
  // Table 1 of NASA's algorithm document, version 1.1, doi:10.5067/JCQB8QALDOYD.
  'viirs-noaa21': {
    bluesNm: [445, 488],
    coefficients: [0.24765, -2.54926, 1.55323, 0.39485, -1.54632],
  },
  'pace-oci': OC4,
};

const [putAt555, putOci] = [vectorised({ greenAt555 }), vectorised({ oci })];

/** In mg/m3. It is NaN where the spectrum is no water's, or its band ratio is beyond the algorithm. */
export function chlorophyllOci(
  sensor: string,
  spectra: Spectra,
  flags = screen(spectra),
): Float32Array {
  const { bluesNm, coefficients, to555 } = RATIOS[sensor];
  const at = (nm: number) => spectra.Rrs[nearestBand(spectra.bandsNm, nm)];
  const [blues, green, red] = [[...bluesNm, bluesNm[0]].map(at), at(555), at(670)];
  const chl = new Float32Array(green.length);
  const at555 = to555 ? new Float32Array(green.length) : green;
  if (to555) putAt555(at555, green, to555);
  putOci(chl, { blues, green, at555, red }, coefficients, flags);
  return chl;
}

export const chlorophyll: Product<'spectra'> = {
  name: 'chlor_a',
  title: 'Chlorophyll-a concentration',
  reference: "Hu et al. 2012, 2019; O'Reilly and Werdell 2019",
  version: 1,
  corrections: { 'viirs-noaa21': 1 },
  from: 'spectra',
  internal: true,
  picture: () => ({ variable: 'chlor_a', scale: 'log' }),
  variables: () => [
    {
      name: 'chlor_a',
      longName: 'Chlorophyll-a concentration by the OCI algorithm, from the mean reflectance',
      units: 'mg m-3',
      standardName: 'mass_concentration_of_chlorophyll_a_in_sea_water',
    },
  ],
  compute({ sensor, spectra }) {
    const flags = screen(spectra);
    return { values: { chlor_a: chlorophyllOci(sensor, spectra, flags) }, flags };
  },
};
