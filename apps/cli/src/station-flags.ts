// The help and flags of the commands for stations and analyses.
import { PRODUCT_NAMES } from '@nearblue/products';
import { RESOLUTIONS } from '@nearblue/core/grid';
import { SENSOR_IDS } from '@nearblue/sensors';
import type { Command } from 'commander';
import { withChoices } from './choices';
import { joinRepeats } from './sky-choices';
import { TABLE_PRODUCTS } from './subjects';

export const FORMATS =
  'SeaBASS, NOMAD, MOBY, AERONET-OC, PANGAEA, CSV, .xlsx, Arrow or Parquet; a path or a URL, gzipped or not';
export const TABLE_OUT_HELP = 'the table to write: .csv, .tsv, .arrow, .parquet or .sb (required)';
const TABLE_OUT = ['--out <file>', TABLE_OUT_HELP] as const;
export const REPORT_OUT = [
  '--out <place>',
  'NAME.html, with the other files beside it, or a folder (default: in the store)',
] as const;

const collect = (value: string, values: string[] = []) => [...values, value];

const withTableHints = (command: Command) =>
  command
    .option(
      '--column <standard=name>',
      'the column that holds a standard one, as in lat=GPS_Y or Rrs_443=B2; may be repeated',
      collect,
    )
    .option(
      '--time-zone <zone>',
      'the zone of times that state none, such as UTC-4 or America/New_York (default: UTC)',
    )
    .option('--date-order <order>', 'dmy or mdy, for dates such as 03/04/2012')
    .option('--sheet <name>', "a workbook's sheet (default: the first with reflectance)");

export const withWhere = (command: Command) =>
  withTableHints(
    command.option(
      '--where <test>',
      'take only such rows, as in cruise=moby or "lat<0"; may be repeated',
      collect,
    ),
  );

const withProducts = (command: Command, standard: string) =>
  withChoices(
    command
      .option('--sensor <name>', `${SENSOR_IDS.join(', ')} (default: the one whose bands fit best)`)
      .option('--products <a,b>', `from ${PRODUCT_NAMES.join(', ')} (default: ${standard})`)
      .option('--model <id>', 'a registered model, in place of the one in use'),
    'tables',
  );

export const withProtocol = (command: Command, insitu: string) =>
  withWhere(command.optionsGroup('Matchups:').option('--insitu <file...>', `${insitu}: ${FORMATS}`))
    .option(
      '--protocol <name>',
      'bailey-werdell (default: 5x5 filtered mean, 3 h, CV 0.15) or wang (3x3 median, 5 h, quality score 0.8)',
    )
    .option('--box <pixels>', 'the side of the box')
    .option('--max-hours <hours>', 'the most time between station and overpass')
    .option('--max-km <km>', 'the most distance to the nearest pixel (default: within the pixel)')
    .option(
      '--min-valid <share>',
      "the share of the box's sea pixels that must be valid (default: 50%)",
    )
    .option('--min-pixels <n>', 'the least number of valid pixels (default: 5)')
    .option('--statistic <name>', 'filtered-mean, mean or median')
    .option(
      '--outlier-sd <n>',
      'the filter keeps values within so many deviations of the median (default: 1.5)',
    )
    .option('--max-cv <cv>', 'the most coefficient of variation, or "none"')
    .option(
      '--min-score <score>',
      'the least quality score of the satellite\'s spectrum, or "none"',
    );

type Adder = (
  name: 'retrieve' | 'convert' | 'validate' | 'compare' | 'series' | 'export' | 'sensitivity',
  description: string,
) => Command;

export function addTableCommands(command: Adder): void {
  withTableHints(
    withProducts(
      command('retrieve', 'products for a table of spectra, or of skies')
        .argument('<file>', FORMATS)
        .option(...TABLE_OUT),
      TABLE_PRODUCTS,
    ),
  );
  withWhere(
    withProducts(
      command('validate', 'statistics and plots against measured values')
        .argument('<file...>', `matchups, field spectra, or ground series of UV: WOUDC, ${FORMATS}`)
        .option(...REPORT_OUT),
      'all',
    ),
  );
  withWhere(
    command('convert', 'rewrite a table of stations with the standard columns')
      .argument('<file>', FORMATS)
      .option(...TABLE_OUT),
  );
}

const GOOD_ONLY = ['--good-only', 'leave out the cells that have any flag'] as const;

export function addAnalysisCommands(command: Adder): void {
  command(
    'compare',
    'the difference between two composites, as a map, a histogram and a regression',
  )
    .argument('<a>', "a product's Zarr store, or its period's folder")
    .argument('<b>', 'the one to compare it with')
    .option('--variables <a,b>', 'what to compare (default: all that they share)')
    .option(...GOOD_ONLY)
    .option(...REPORT_OUT);
  command('series', "a region's median and spread through time")
    .argument(
      '[product...]',
      "Zarr stores or periods' folders (default: the store's published products)",
    )
    .option('--bbox <W,S,E,N>', 'the region (required)')
    .option('--products <a,b>', 'only these products')
    .option('--variables <a,b>', 'only these variables')
    .option('--sensor <name>', 'only this sensor')
    .option('--resolution <grid>', `only this grid: ${RESOLUTIONS.join(', ')}`)
    .option('--period <period>', 'only what lies within it, such as 2012-JFM..2014-OND')
    .option(...GOOD_ONLY)
    .option(...REPORT_OUT);
  command('export', 'write a product as Zarr v2 or NetCDF-4, for programs without Zarr v3')
    .argument('<product>', "a product's Zarr store, or its period's folder")
    .option('--out <path>', 'what to write: NAME.zarr or NAME.nc (required)')
    .option('--format <name>', "zarr2 or netcdf (default: by --out's ending)")
    .option('--variables <a,b>', 'only these variables, with the coordinates (default: all)')
    .option('--force', 'replace an earlier export of the same format');
  command('sensitivity', 'how UV at the surface changes with the sun, ozone, aerosol and cloud')
    .option(
      '--assume <a=1,b=2>',
      'the base state (default: ozone=300.5,aot=0.1114,lwp=68.9167)',
      joinRepeats,
    )
    .option('--sza <degrees>', "the base state's sun zenith (default: 45)")
    .option(...REPORT_OUT);
}
