// The operations on tables of stations.
import { TABLE_NAMES } from '@nearblue/products';
import { SENSOR_IDS } from '@nearblue/sensors';
import { TABLE_PRODUCTS } from './defaults';
import { argument, argumentList, flagOf, list, operation, reworded, text } from './flag';
import { JOB, SOURCE_FLAGS, worker } from './job-flags';
import { assume, bathymetry, iops, method, TABLE_SETTINGS } from './product-flags';
import {
  FORMATS,
  matchupFlags,
  READING_FLAGS,
  reportOut,
  ROW_FLAGS,
  tableOut,
} from './table-flags';

const productFlags = (standard: string) => ({
  sensor: text('<name>', SENSOR_IDS.join(', '), { default: 'the one whose bands fit best' }),
  products: list('<a,b>', `from ${TABLE_NAMES.join(', ')}`, { default: standard }),
  model: text('<id>', 'a registered model, in place of the one in use'),
  ...{ method, iops, ...TABLE_SETTINGS },
  atmosphere: text(
    '<place>',
    'a folder of ozone, aerosol, cloud and sea temperature files, for rows that lack them',
  ),
  assume,
  bathymetry,
});

export const STATIONS = {
  matchup: operation("find each station's satellite pixels", {
    sensor: text('<name>', SENSOR_IDS.join(', ')),
    ...SOURCE_FLAGS,
    ...{ flags: JOB.flags, allowFlags: JOB.allowFlags, worker, out: tableOut },
    variables: list('<a,b>', 'what to extract', { default: 'reflectance, chlor_a and Kd_490' }),
    ...matchupFlags('the stations'),
  }),
  retrieve: operation('products for a table of spectra or of atmospheres, or for a swath', {
    file: argument(
      '<file>',
      `${FORMATS}. Or a Level-2 granule, which by default gets every product that needs only reflectance`,
    ),
    out: reworded(tableOut, { help: `${flagOf(tableOut).help}. For a granule, NAME.nc` }),
    ...productFlags(TABLE_PRODUCTS),
    ...READING_FLAGS,
    ...{ flags: JOB.flags, allowFlags: JOB.allowFlags },
  }),
  validate: operation('statistics and plots against measured values', {
    files: argumentList(
      '<file...>',
      `matchups, field spectra, or ground series of UV: WOUDC, ${FORMATS}`,
    ),
    out: reportOut,
    ...productFlags('all'),
    method: reworded(method, {
      help: `${flagOf(method).help}. Several of one product are compared`,
    }),
    ...ROW_FLAGS,
  }),
  convert: operation('rewrite a table of stations with the standard columns', {
    file: argument('<file>', FORMATS),
    out: tableOut,
    ...ROW_FLAGS,
  }),
};

/** What `retrieve` takes beside spectra in memory. */
export const IN_MEMORY = STATIONS.retrieve.schema.omit({
  file: true,
  out: true,
  sheet: true,
  flags: true,
  allowFlags: true,
}).shape;
