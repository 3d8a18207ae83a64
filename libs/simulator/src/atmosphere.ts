import { daysIn, type Day } from '@nearblue/core/periods';
import type { Store } from '@nearblue/store';
import { simulatedAncillary } from './ancillary';
import { SIMULATED_FOLDER } from './archive';
import {
  daysOf,
  merraName,
  modisName,
  writeMerra,
  writeModis,
  type AncillaryField,
  type ModisToWrite,
} from './atmosphere-layout';
import { declinationDeg } from './sky';
import { writeWhole } from './write-whole';

export interface SimulatedAtmosphere {
  span: 'day' | 'month';
  /** The day, or any day of the month. */
  day: Day;
}

/** The store's folder for the simulated atmosphere. */
export const atmosphereFolder = `${SIMULATED_FOLDER}/atmosphere`;

const ORBITS = {
  terra: { localHour: 10.5, phase: 0.5, tilt: -0.2 },
  aqua: { localHour: 13.5, phase: 0, tilt: 0.2 },
};
const ORBITS_PER_DAY = 14;
/** MODIS's swath of 2,330 km, as a share of the distance between tracks at the equator. */
const SWATH = 0.85;
/** A month reaches past the last sunrise, so that every lit cell has a mean to fall back on. */
const GREATEST_NOON_ZENITH_DEG = { day: 84, month: 94 };

function modisOf(
  request: SimulatedAtmosphere,
  satellite: keyof typeof ORBITS,
  air: AncillaryFields,
) {
  const { span, day } = request;
  const { localHour, phase, tilt } = ORBITS[satellite];
  const declinations = daysIn(daysOf(request)).map(declinationDeg);
  const south = Math.min(...declinations) - GREATEST_NOON_ZENITH_DEG[span];
  const north = Math.max(...declinations) + GREATEST_NOON_ZENITH_DEG[span];
  const seen =
    (field: AncillaryField): AncillaryField =>
    (lat, lon) => {
      const track = ((lon + tilt * lat) / 360) * ORBITS_PER_DAY + phase + 0.44 * day;
      const between = 2 * Math.abs(track - Math.round(track)) * Math.cos((lat * Math.PI) / 180);
      const missed = lat < south || lat > north || (span === 'day' && between > SWATH);
      return missed ? NaN : field(lat, lon, localHour);
    };
  return { span, day, satellite, aot: seen(air.aot), lwp: seen(air.lwp) } satisfies ModisToWrite;
}

type AncillaryFields = ReturnType<typeof simulatedAncillary>;

/** Round numbers compress well. */
const rounded =
  (field: AncillaryField, step: number): AncillaryField =>
  (lat, lon, hour) =>
    step * Math.round(field(lat, lon, hour) / step);

/** Writes MODIS's aerosol and cloud, and MERRA-2's ozone and temperature, unless they are there. */
export async function simulateAtmosphere(
  store: Store,
  request: SimulatedAtmosphere,
): Promise<void> {
  const { span, day } = request;
  const air =
    span === 'day'
      ? simulatedAncillary(day, 1)
      : simulatedAncillary(daysOf(request).first + 14, 0.25);
  const once = async (name: string, write: (folder: string) => Promise<string>) => {
    const key = `${atmosphereFolder}/${name}`;
    if (!(await store.has(key))) await writeWhole(store, key, write);
  };
  for (const satellite of span === 'day' ? (['terra', 'aqua'] as const) : (['aqua'] as const)) {
    const modis = modisOf(request, satellite, air);
    await once(modisName(modis), (folder) => writeModis(folder, modis));
  }
  const merra = { span, day, ozone: rounded(air.ozone, 0.5), sst: rounded(air.sst, 0.05) };
  await once(merraName(merra), (folder) => writeMerra(folder, merra));
}
