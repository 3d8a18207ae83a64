import { chainOf } from '@nearblue/learning';
import { RRS_STANDARD_NAME, type Product } from '@nearblue/product';
import { estimateUv, UV_BANDS_NM } from './estimate';

export * from './baseline';
export * from './encoding';
export * from './estimate';
export * from './learner';

export const uvReflectance: Product = {
  name: 'uv-reflectance',
  title: 'Near-ultraviolet reflectance',
  version: 2,
  reference: 'Wang et al. 2021, Remote Sens. Environ. 253, 112228',
  uses: () => ({ models: ['uv-reflectance'] }),
  methods: [],
  hasIops: false,
  picture: () => ({ variable: 'Rrs_380', scale: 'linear' }),
  variables: () => [
    ...UV_BANDS_NM.map((nm) => ({
      name: `Rrs_${nm}`,
      longName: `Remote sensing reflectance at ${nm} nm, estimated from the visible bands`,
      units: 'sr-1',
      standardName: RRS_STANDARD_NAME,
    })),
    ...UV_BANDS_NM.map((nm) => ({
      name: `Rrs_${nm}_unc`,
      longName: `Half-width of the 68% interval of Rrs_${nm}`,
      units: 'sr-1',
      standardName: `${RRS_STANDARD_NAME} standard_error`,
    })),
  ],
  retrieve: ({ spectra, models }) => estimateUv(spectra, chainOf(models['uv-reflectance'])),
};
