import type { Product } from '@nearblue/product';
import { chlorophyll } from './chlorophyll';

/** The composite's bands, and what is derived from them with no model. */
export const reflectance: Product<'granules'> = {
  name: 'reflectance',
  title: 'Remote sensing reflectance',
  reference: "NASA OBPG's Level-3 binning, as in OCSSW's l2bin and l3bin",
  version: 1,
  from: 'granules',
  inputs: () => ({ products: [chlorophyll.name] }),
  picture: (bandsNm) => ({ variable: `Rrs_${bandsNm[1] ?? bandsNm[0]}`, scale: 'linear' }),
  variables: (bandsNm) => chlorophyll.variables(bandsNm, {}),
  compute: ({ upstream }) => upstream[chlorophyll.name],
};
