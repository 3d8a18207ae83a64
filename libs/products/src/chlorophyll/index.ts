// The OCI algorithm (Hu et al. 2012, 2019; O'Reilly and Werdell 2019), as in NASA's 2022 reprocessing.
import { vectorised } from '@nearblue/science/kernels';
import { nearestBand } from '@nearblue/science/optics';
import { screen, type Product, type Spectra } from '@nearblue/product';
import { findSensor } from '@nearblue/sensors';
import { greenAt555, oci } from './formulas';

const [putAt555, putOci] = [vectorised({ greenAt555 }), vectorised({ oci })];

/** In mg/m3. It is NaN where the spectrum is no water's, or its band ratio is beyond the algorithm. */
export function chlorophyllOci(
  sensor: string,
  spectra: Spectra,
  flags = screen(spectra),
): Float32Array {
  const { bluesNm, coefficients, to555 } = findSensor(sensor).chlorophyll;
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
