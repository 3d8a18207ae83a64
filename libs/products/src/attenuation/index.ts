import { iopVariables, type Product } from '@nearblue/product';
import { UV_BANDS_NM } from '../uv-reflectance';
import { DEPTH_BANDS_NM, estimateAttenuation, KD_BANDS_NM } from './attenuation';

export const attenuation: Product<'spectra'> = {
  name: 'attenuation',
  title: 'Diffuse attenuation',
  version: 2,
  reference: 'Wang et al. 2021, Remote Sens. Environ. 253, 112228; Lee et al. 2002, 2005, 2013',
  from: 'spectra',
  inputs: () => ({ products: ['uv-reflectance'] }),
  methods: ['lee2013', 'lee2005'],
  hasIops: true,
  picture: () => ({ variable: 'Kd_380', scale: 'log' }),
  variables: (bandsNm, { iops }) => [
    ...KD_BANDS_NM.map((nm) => ({
      name: `Kd_${nm}`,
      longName: `Diffuse attenuation coefficient at ${nm} nm, sun at zenith`,
      units: 'm-1',
      standardName: 'volume_attenuation_coefficient_of_downwelling_radiative_flux_in_sea_water',
    })),
    ...DEPTH_BANDS_NM.map((nm) => ({
      name: `z10_${nm}`,
      longName: `Depth that 10% of the light at ${nm} nm reaches`,
      units: 'm',
    })),
    ...(iops ? [...UV_BANDS_NM, ...bandsNm].flatMap(iopVariables) : []),
  ],
  compute: ({ spectra, upstream, options }) =>
    estimateAttenuation(spectra, upstream['uv-reflectance'], options),
};
