// Which of a table's columns are its spectra, and whose bands they are taken at.
import { BadFileError } from '@nearblue/core/errors';
import { lacking, spectraIn, type Table } from '@nearblue/insitu';
import { MAX_SHIFT_NM } from '@nearblue/science/optics';
import { bandsOutOfReach, bestFitting, findSensor, type Sensor } from '@nearblue/sensors';

/** Field reflectance, or in a table that has none, a satellite's. */
export function chooseSpectra(table: Table): string {
  const quantity = ['Rrs', 'sat_Rrs'].find(
    (name) => spectraIn(table.sample, name).bandsNm.length > 0,
  );
  if (!quantity)
    throw lacking(
      table,
      'no reflectance columns',
      'Name them like Rrs443 or with --column, or give Lw and Es at each band.',
    );
  return quantity;
}

export function chooseSensor(table: Table, quantity: string, asked?: string): Sensor {
  const spectra = spectraIn(table.sample, quantity);
  const sensor = asked === undefined ? bestFitting(spectra) : findSensor(asked);
  const absent = bandsOutOfReach(sensor, spectra.bandsNm);
  if (absent.length === 0) return sensor;
  const { bandsNm } = spectra;
  const has =
    bandsNm.length > 12
      ? `from ${bandsNm[0]} to ${bandsNm[bandsNm.length - 1]}`
      : `at ${bandsNm.join(', ')}`;
  throw new BadFileError(
    `missing band: its reflectance is ${has} nm, and ${sensor.id}${asked ? '' : ', which fits best,'} needs ${absent.join(', ')} nm. Add a band within ${MAX_SHIFT_NM} nm${asked ? ', or leave out --sensor' : ''}.`,
  );
}
