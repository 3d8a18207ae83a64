import { BadFileError } from '@nearblue/core/errors';

export const MAX_FILE_BYTES = 4 * 2 ** 30;
export const MAX_LINE_LENGTH = 2 ** 20;
export const MAX_COLUMNS = 10_000;
/** A header must end within so many lines, and so many characters. */
export const MAX_HEAD_LINES = 5000;
export const MAX_HEAD_LENGTH = 2 ** 23;
/** A table with a row for each wavelength is turned round in memory. */
export const MAX_TURNED_CELLS = 5e6;
/** A workbook is unpacked in memory, and Parquet a row group at a time. */
export const MAX_WORKBOOK_BYTES = 2 ** 27;
export const MAX_ROW_GROUP_CELLS = 100e6;
export const MAX_ROW_GROUP_BYTES = 1e9;
/** Matchups and validation hold their stations in memory. */
export const MAX_STATIONS = 200_000;
export const MAX_STATION_CELLS = 50e6;

export const overLimit = (count: number, what: string) =>
  new BadFileError(
    `it has more than ${count.toLocaleString('en')} ${what}, which is the limit. Split it.`,
  );

export const tooLarge = () => new BadFileError('it is larger than the limit of 4 GiB. Split it.');
