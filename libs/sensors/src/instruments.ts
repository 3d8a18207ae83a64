import { choose } from '@nearblue/core/errors';
import { SENSORS } from './sensors';
import { SPECTROMETERS } from './spectrometers';

const INSTRUMENTS = [...SENSORS, ...SPECTROMETERS];

/** Every sensor and spectrometer. PACE's is both. */
export const INSTRUMENT_IDS = [...new Set(INSTRUMENTS.map(({ id }) => id))];

export const findInstrument = (id: string) =>
  INSTRUMENTS[INSTRUMENTS.map((one) => one.id).indexOf(choose('sensor', id, INSTRUMENT_IDS))];
