import { extname } from 'node:path';
import { choose, InputError } from '@nearblue/core/errors';
import type { ExportFormat } from './format';
import { GEOTIFF } from './geotiff';
import { NETCDF } from './netcdf';
import { ZARR2 } from './zarr2';

const FORMATS = [ZARR2, NETCDF, GEOTIFF];
const NAMES = FORMATS.map(({ name }) => name);

/** The format that is named, or else the one that the path's ending stands for. */
export function formatOf(path: string, named?: string): ExportFormat {
  if (named !== undefined) return FORMATS[NAMES.indexOf(choose('--format', named, NAMES))];
  const format = FORMATS.find(({ endings }) => endings.includes(extname(path).toLowerCase()));
  if (format) return format;
  const endings = FORMATS.map(({ endings }) => endings[0]).join(' or ');
  throw new InputError(
    `${path}: its ending names no format. End --out in ${endings}, or add --format ${NAMES.join(' or ')}.`,
  );
}
