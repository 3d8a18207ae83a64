// The operations on records.
import { SPANS } from '@nearblue/core/periods';
import { SENSOR_IDS } from '@nearblue/sensors';
import {
  argument,
  argumentList,
  grouped,
  list,
  numeric,
  operation,
  reworded,
  text,
  toggle,
} from './flag';
import { JOB, METHOD_FLAGS, SOURCE_FLAGS, worker } from './job-flags';
import { FORMATS, READING_FLAGS, tableOut } from './table-flags';

const RECORD_HELP = `
A flag that is left out keeps what the record has, and products and periods are added to its own.

Examples:
  nearblue record bermuda --sensors seawifs,modis-aqua,viirs-snpp --period 1997-09.. --bbox -70,27,-60,37
  nearblue record bermuda
  nearblue record bermuda --products cdom`;

const name = argument('<name>', "the record's name");
const { products, variables, resolution, bbox } = JOB;
const methods = Object.fromEntries(
  Object.entries(METHOD_FLAGS).filter(([flag]) => !['radiances', 'retrievePer'].includes(flag)),
) as Omit<typeof METHOD_FLAGS, 'radiances' | 'retrievePer'>;

export const RECORDS = {
  record: operation(
    'build or extend a record: many sensors and years as one dataset',
    {
      name,
      ...grouped('What to make:', {
        sensors: list('<a,b>', `from ${SENSOR_IDS.join(', ')}`, {
          form: { label: 'Sensors', group: 'job', help: '' },
        }),
        reference: text('<sensor>', 'the one that the others are corrected to', {
          default: 'modis-aqua, or else the one that overlaps most',
          form: { label: 'Reference', group: 'job', choices: SENSOR_IDS },
        }),
        period: numeric(
          '<range>',
          'such as 2000-01..2017-12, 2003-JFM..2020-OND or 2003..2020; 1997-09.. runs to the present',
          { form: { label: 'Period', group: 'job', example: '1997-09..' } },
        ),
        span: text('<kind>', `its periods: ${SPANS.join(', ')}`, {
          default: 'those of --period',
          form: { label: 'Span', group: 'job', choices: SPANS, help: 'the kind of its periods' },
        }),
        ...{
          products,
          variables,
          resolution: reworded(resolution, { default: "that of the reference's files" }),
          bbox,
        },
      }),
      ...grouped('Where the granules are:', SOURCE_FLAGS),
      ...grouped('How it is made:', methods),
      recalibrate: toggle("work out the sensors' offsets anew, from all their overlap"),
      dryRun: toggle('say what would be downloaded, built and reused, and stop'),
      worker,
    },
    RECORD_HELP,
  ),
  trend: operation("a record's climatology, anomalies and trends, with a report", {
    name,
    variables: list('<a,b>', 'which variables', { default: 'Kd_380' }),
    goodOnly: toggle('leave out the values that have any flag'),
  }),
  extract: operation('values along a track or at sites, and series for regions', {
    files: argumentList(
      '<name|product...>',
      "a record's name; or published products, by name or path",
    ),
    points: text('<file>', `positions, with times for a track and without for sites: ${FORMATS}`),
    regions: text('<file>', 'polygons, as GeoJSON'),
    variables: list('<a,b>', 'which variables', { default: 'all' }),
    sensor: text('<name>', 'for products that are given by name, only this sensor'),
    period: numeric('<period>', 'for those, only these periods, such as 2003-01..2020-12'),
    keepDoubtful: toggle('also take the cells that are flagged as doubtful'),
    out: tableOut,
    ...READING_FLAGS,
  }),
};
