// The flags that say how to read a table, and how to match its stations.
import { columnPairs, grouped, numeric, several, text } from './flag';

export const FORMATS =
  'SeaBASS, NOMAD, MOBY, AERONET-OC, PANGAEA, CSV, .xlsx, Arrow or Parquet; a path or a URL, gzipped or not';

export const tableOut = text(
  '<file>',
  'the table to write: .csv, .tsv, .arrow, .parquet or .sb (required)',
);
export const reportOut = text('<place>', 'NAME.html, with the other files beside it, or a folder', {
  default: 'in the store',
});

const setting = true;

export const READING_FLAGS = {
  column: columnPairs(
    '<standard=name>',
    'the column that holds a standard one, as in lat=GPS_Y or Rrs_443=B2; may be repeated',
    { repeat: true, setting },
  ),
  timeZone: numeric(
    '<zone>',
    'the zone of times that state none, such as UTC-4 or America/New_York',
    { default: 'UTC', setting },
  ),
  dateOrder: text('<order>', 'dmy or mdy, for dates such as 03/04/2012', { setting }),
  sheet: text('<name>', "a workbook's sheet", { default: 'the first with reflectance', setting }),
};

export const ROW_FLAGS = {
  where: several('<test>', 'take only such rows, as in cruise=moby or "lat<0"; may be repeated', {
    repeat: true,
  }),
  ...READING_FLAGS,
};

export const matchupFlags = (stations: string) =>
  grouped('Matchups:', {
    insitu: several('<file...>', `${stations}: ${FORMATS}`),
    ...ROW_FLAGS,
    protocol: text(
      '<name>',
      'bailey-werdell (default: 5x5 filtered mean, 3 h, CV 0.15) or wang (3x3 median, 5 h, quality score 0.8)',
      { setting },
    ),
    box: numeric('<pixels>', 'the side of the box', { setting }),
    maxHours: numeric('<hours>', 'the most time between station and overpass', { setting }),
    maxKm: numeric('<km>', 'the most distance to the nearest pixel', {
      default: 'within the pixel',
      setting,
    }),
    minValid: numeric('<share>', "the share of the box's sea pixels that must be valid", {
      default: '50%',
      setting,
    }),
    minPixels: numeric('<n>', 'the least number of valid pixels', { default: '5', setting }),
    statistic: text('<name>', 'filtered-mean, mean or median', { setting }),
    outlierSd: numeric('<n>', 'the filter keeps values within so many deviations of the median', {
      default: '1.5',
      setting,
    }),
    maxCv: numeric('<cv>', 'the most coefficient of variation, or "none"', { setting }),
    minScore: numeric(
      '<score>',
      'the least quality score of the satellite\'s spectrum, or "none"',
      {
        setting,
      },
    ),
  });
