// ESA's OC-CCI, whose maps read as OBPG's do, but whose attributes list every sensor that went into them.
import { basename } from 'node:path';
import { BadFileError } from '@nearblue/core/errors';
import { sensorMarkedIn } from '@nearblue/sensors';
import { textOf, type NetcdfFile } from '../netcdf';
import { isMapped } from './mapped';

/** Nothing, for a file of any other kind. */
export function describeMerged(file: NetcdfFile, path: string) {
  const texts = [textOf(file, 'id') ?? '', textOf(file, 'title') ?? '', basename(path)];
  const sensor = sensorMarkedIn(texts);
  if (!sensor) return undefined;
  if (!isMapped(file))
    throw new BadFileError(
      `it is ${sensor.title}, but not by latitude and longitude. Use the files with GEO in their names, and not SIN.`,
    );
  if (file.variable('Rrs_555'))
    throw new BadFileError(
      `it is ${sensor.title} of version 4 or earlier, which has SeaWiFS's bands. Use version 5 or later.`,
    );
  return {
    sensor: sensor.id,
    version: textOf(file, 'product_version'),
    climatology: texts.some((text) => /climatology/i.test(text)),
  };
}
