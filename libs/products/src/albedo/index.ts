import type { Product, ProductOptions, Variable } from '@nearblue/product';
import { bandsOf, estimateAlbedo } from './estimate';
import { SCHEMES } from './schemes';
import { SETTINGS, settingsIn } from './settings';

export { NADIR_ONLY, reflectanceLee2011 } from './angular';
export * from './broadband';
export { interpolateIn } from './interpolate';

const BROAD: Variable[] = [
  { name: 'albedo_vis', longName: 'Water-leaving albedo from 400 to 700 nm', units: '1' },
  {
    name: 'total_albedo_vis',
    longName: 'Ocean surface albedo from 400 to 700 nm, with reflection and whitecaps',
    units: '1',
  },
  { name: 'water_leaving_share', longName: 'Water-leaving share of total_albedo_vis', units: '1' },
];
const SUN: Variable = {
  name: 'sza_albedo',
  longName: 'Sun zenith that the albedo is for',
  units: 'degree',
  standardName: 'solar_zenith_angle',
};

const schemeOf = ({ method = 'iops' }: ProductOptions) => SCHEMES[method];
const isBroad = (options: ProductOptions) => schemeOf(options).onlySunDeg === undefined;

export const albedo: Product<'spectra'> = {
  name: 'albedo',
  title: 'Water-leaving albedo',
  version: 1,
  reference: 'Yu et al. 2022, Remote Sens. Environ. 269, 112807',
  from: 'spectra',
  inputs: (options) => ({ products: schemeOf(options).products }),
  methods: Object.keys(SCHEMES),
  settings: SETTINGS,
  flagNotes: {
    outside_training_range: 'doubtful for albedo',
    geometry_out_of_range:
      'no albedo for this sun or view: an off-nadir one needs raa and --g-table',
  },
  picture: (bandsNm, options) => ({
    variable: isBroad(options) ? 'albedo_vis' : `albedo_${bandsNm[0]}`,
    scale: 'log',
  }),
  variables: (bandsNm, options) => [
    ...bandsOf(schemeOf(options), bandsNm).map((nm) => ({
      name: `albedo_${nm}`,
      longName: `Water-leaving albedo at ${nm} nm`,
      units: '1',
    })),
    ...(isBroad(options) ? BROAD : []),
    SUN,
  ],
  compute: ({ options, ...block }) =>
    estimateAlbedo(block, schemeOf(options), settingsIn(options.settings)),
};
