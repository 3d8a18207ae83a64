import { chlorophyll } from '../chlorophyll';
import type { Product } from '@nearblue/product';
import { estimateProductivity, NPP } from './estimate';

/** A step of its own, so that light needs no temperature. */
export const seaTemperature: Product<'ancillary'> = {
  name: 'sea-temperature',
  title: 'Sea surface temperature',
  version: 1,
  reference: '',
  from: 'ancillary',
  internal: true,
  inputs: () => ({ fields: ['sst'] }),
  picture: () => ({ variable: 'sst', scale: 'linear' }),
  variables: () => [],
  compute: ({ fields: { sst } }) => ({
    values: { sst: sst.morning.map((early, i) => (early + sst.afternoon[i]) / 2) },
    flags: sst.flags,
  }),
};

export const productivity: Product<'spectra'> = {
  name: 'productivity',
  title: 'Net primary production',
  version: 1,
  reference:
    'Behrenfeld and Falkowski 1997; Honda et al. 2009; Li et al. 2015, Acta Oceanol. Sin. 34(6), 101',
  from: 'spectra',
  inputs: () => ({ products: ['uv-irradiance', seaTemperature.name, chlorophyll.name] }),
  flagNotes: { outside_training_range: 'doubtful for chlorophyll' },
  picture: () => ({ variable: 'npp_vgpm', scale: 'log' }),
  variables: () =>
    Object.entries(NPP).map(([name, how]) => ({
      name,
      longName: `Net primary production of carbon by ${how}`,
      units: 'mg m-2 d-1',
      standardName: 'net_primary_productivity_of_biomass_expressed_as_carbon',
    })),
  compute: ({ spectra, upstream }) =>
    estimateProductivity(
      spectra,
      upstream[chlorophyll.name].values.chlor_a,
      upstream['uv-irradiance'],
      upstream[seaTemperature.name],
    ),
};
