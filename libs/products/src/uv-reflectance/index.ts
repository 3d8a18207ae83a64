import { chainOf } from '@nearblue/models/learning';
import { RRS_STANDARD_NAME, uncertaintyOf, type Product } from '@nearblue/product';
import { estimateUv, UV_BANDS_NM } from './estimate';

export * from './baseline';
export * from './encoding';
export * from './estimate';
export * from './features';
export * from './learner';

const ESTIMATES = UV_BANDS_NM.map((nm) => ({
  name: `Rrs_${nm}`,
  longName: `Remote sensing reflectance at ${nm} nm, estimated from the visible bands`,
  units: 'sr-1',
  standardName: RRS_STANDARD_NAME,
}));

export const uvReflectance: Product<'spectra'> = {
  name: 'uv-reflectance',
  title: 'Near-ultraviolet reflectance',
  version: 2,
  reference: 'Wang et al. 2021, Remote Sens. Environ. 253, 112228',
  from: 'spectra',
  inputs: () => ({ models: ['uv-reflectance'] }),
  picture: () => ({ variable: 'Rrs_380', scale: 'linear' }),
  variables: () => [...ESTIMATES, ...ESTIMATES.map(uncertaintyOf)],
  compute: ({ spectra, models }) => estimateUv(spectra, chainOf(models['uv-reflectance'])),
};
