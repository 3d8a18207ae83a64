import type { Product } from '@nearblue/product';
import { loadIrradianceTable, PROFILES } from '@nearblue/science/radiation';
import { estimateIrradiance } from './estimate';
import { variablesFor } from './variables';

export { DOSE_BANDS_NM, SPECTRAL_DOSE_UNITS } from './variables';

export const uvIrradiance: Product<'ancillary'> = {
  name: 'uv-irradiance',
  title: 'UV irradiance and dose at the surface',
  version: 1,
  reference: 'Li et al. 2015, Acta Oceanol. Sin. 34(6), 101',
  from: 'ancillary',
  inputs: () => ({ fields: ['ozone', 'aot', 'lwp'] }),
  tables: () => ({ irradiance: loadIrradianceTable().id }),
  flagNotes: {
    non_physical: `atmosphere is none of ${PROFILES.join(', ')}`,
    geometry_out_of_range: 'no sza, nor a time and a place',
  },
  picture: () => ({ variable: 'uva_dose', scale: 'linear' }),
  variables: (_bandsNm, _options, use) => variablesFor(use ?? 'maps'),
  compute: ({ places, fields }) => estimateIrradiance(loadIrradianceTable(), places, fields),
};
