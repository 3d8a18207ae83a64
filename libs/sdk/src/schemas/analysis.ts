// The operations that read published products, with no server.
import { RESOLUTIONS } from '@nearblue/core/grid';
import {
  argument,
  argumentList,
  list,
  numbers,
  numeric,
  operation,
  optional,
  reworded,
  text,
  toggle,
} from './flag';
import { assume } from './product-flags';
import { reportOut as out } from './table-flags';

const PRODUCT = "a product's Zarr store, or its period's folder";
const goodOnly = toggle('leave out the cells that have any flag');

export const ANALYSIS = {
  compare: operation(
    'the difference between two composites, as a map, a histogram and a regression',
    {
      a: argument('<a>', PRODUCT),
      b: argument('<b>', 'the one to compare it with'),
      variables: list('<a,b>', 'what to compare', { default: 'all that they share' }),
      goodOnly,
      out,
    },
  ),
  series: operation("a region's median and quartiles through time", {
    files: optional(
      argumentList(
        '[product...]',
        "Zarr stores or periods' folders (default: the store's published products)",
      ),
    ),
    bbox: numbers('<W,S,E,N>', 'the region (required)'),
    products: list('<a,b>', 'only these products'),
    variables: list('<a,b>', 'only these variables'),
    sensor: text('<name>', 'only this sensor'),
    resolution: text('<grid>', `only this grid: ${RESOLUTIONS.join(', ')}`),
    period: text('<period>', 'only what lies within it, such as 2012-JFM..2014-OND'),
    goodOnly,
    out,
  }),
  export: operation('write a product, or many periods, as NetCDF-4, GeoTIFF or Zarr v2', {
    product: argument('<product>', `${PRODUCT}; or the folder of all its periods`),
    more: optional(argumentList('[more...]', 'further periods of it')),
    out: text('<path>', 'what to write: NAME.nc, NAME.tif or NAME.zarr (required)'),
    format: text('<name>', 'netcdf, geotiff or zarr2', { default: "by --out's ending" }),
    period: text('<period>', 'only what lies within it, such as 2012-01..2014-12'),
    variables: list('<a,b>', 'only these variables, with the coordinates', { default: 'all' }),
    force: toggle('replace an earlier export of the same format'),
  }),
  sensitivity: operation('how UV at the surface changes with the sun, ozone, aerosol and cloud', {
    assume: reworded(assume, {
      help: 'the base state',
      default: 'ozone=300.5,aot=0.1114,lwp=68.9167',
    }),
    sza: numeric('<degrees>', "the base state's sun zenith", { default: '45' }),
    out,
  }),
};
