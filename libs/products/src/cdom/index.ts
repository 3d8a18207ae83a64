import { chainOf } from '@nearblue/models/learning';
import {
  iopVariables,
  uncertaintyOf,
  type Product,
  type Retrieved,
  type Spectra,
  type Variable,
} from '@nearblue/product';
import { chainBandsNm, UV_NM } from './bands';
import { a2018, qaaCdom, s2011 } from './baselines';
import { estimateCdom } from './estimate';

export { cdomModel } from './learner';

const AG: Variable = {
  name: 'ag_443',
  longName: 'Absorption coefficient of coloured dissolved organic matter at 443 nm',
  units: 'm-1',
  standardName:
    'volume_absorption_coefficient_of_radiative_flux_in_sea_water_due_to_dissolved_organic_matter',
};
const ABSORPTION: Variable[] = [
  AG,
  { name: 'ad_443', longName: 'Absorption coefficient of detritus at 443 nm', units: 'm-1' },
  { name: 'aph_443', longName: 'Absorption coefficient of phytoplankton at 443 nm', units: 'm-1' },
];
const SOURCE: Variable = {
  name: 'measured_380',
  longName: '1 where Rrs at 380 nm was measured, and 0 where it was estimated',
  units: '1',
};

const BASELINES = new Map<unknown, { variables: Variable[]; run: (spectra: Spectra) => Retrieved }>(
  [
    ['s2011', { variables: [AG], run: s2011 }],
    ['a2018', { variables: [AG], run: a2018 }],
    ['qaa-cdom', { variables: ABSORPTION, run: qaaCdom }],
  ],
);

export const cdom: Product<'spectra'> = {
  name: 'cdom',
  title: 'CDOM absorption',
  version: 1,
  reference: 'Wang et al. 2026, Remote Sens. 18, 207',
  from: 'spectra',
  inputs: ({ method }) =>
    BASELINES.has(method) ? {} : { products: ['uv-reflectance'], models: ['cdom'] },
  methods: ['dqaag', 's2011', 'a2018', 'qaa-cdom'],
  hasIops: true,
  otherBandsNm: [UV_NM],
  flagNotes: { outside_training_range: 'outside the training range, or doubtful for cdom' },
  picture: () => ({ variable: AG.name, scale: 'log' }),
  variables: (bandsNm, { method, iops }) =>
    BASELINES.get(method)?.variables ?? [
      ...ABSORPTION,
      ...ABSORPTION.map(uncertaintyOf),
      SOURCE,
      ...(iops ? chainBandsNm(bandsNm).flatMap(iopVariables) : []),
    ],
  compute: ({ spectra, options: { method, iops }, upstream, models }) =>
    BASELINES.get(method)?.run(spectra) ??
    estimateCdom(spectra, upstream['uv-reflectance'].values.Rrs_380, chainOf(models.cdom), iops),
};
