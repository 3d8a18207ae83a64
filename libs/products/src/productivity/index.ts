import { chlorophyll } from '../chlorophyll';
import type { AirProduct, Product } from '@nearblue/product';
import { estimateProductivity, NPP } from './estimate';

/** A step of its own, so that light needs no temperature. It is not published. */
export const seaTemperature: AirProduct = {
  name: 'sea-temperature',
  title: 'Sea surface temperature',
  version: 1,
  reference: '',
  inputs: ['sst'],
  needsSun: false,
  tables: () => ({}),
  flagNotes: {},
  picture: { variable: 'sst', scale: 'linear' },
  variables: () => [],
  estimate: (_places, { sst: { morning, afternoon, flags } }) => ({
    values: { sst: morning.map((early, i) => (early + afternoon[i]) / 2) },
    flags,
  }),
};

export const productivity: Product = {
  name: 'productivity',
  title: 'Net primary production',
  version: 1,
  reference:
    'Behrenfeld and Falkowski 1997; Honda et al. 2009; Li et al. 2015, Acta Oceanol. Sin. 34(6), 101',
  uses: () => ({ air: ['uv-irradiance', seaTemperature.name], derived: [chlorophyll.name] }),
  methods: [],
  hasIops: false,
  flagNotes: { outside_training_range: 'doubtful for chlorophyll' },
  picture: () => ({ variable: 'npp_vgpm', scale: 'log' }),
  variables: () =>
    Object.entries(NPP).map(([name, how]) => ({
      name,
      longName: `Net primary production of carbon by ${how}`,
      units: 'mg m-2 d-1',
      standardName: 'net_primary_productivity_of_biomass_expressed_as_carbon',
    })),
  retrieve: ({ sensor, spectra, upstream }) =>
    estimateProductivity(sensor, spectra, upstream['uv-irradiance'], upstream[seaTemperature.name]),
};
