import { join } from 'node:path';
import { GLOBAL_ROWS, latitudes, longitudes, mapGrid, type Resolution } from '@nearblue/core/grid';
import { landMask } from '@nearblue/reports/maps';
import { isoDate, type Day } from '@nearblue/core/periods';
import { bandName, findSensor } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { seededRandom } from '@nearblue/science/synthesis';
import { sample, type CoarseField } from './fields';
import { packRrs, RRS_FILL, writeMapped } from './obpg-layout';
import { reflectanceCurve, simulatedOcean } from './ocean';
import { simulatedSky } from './sky';
import { writeWhole } from './write-whole';

/** Raise its number with any change to the simulated files, so that stores make them again. */
export const SIMULATED_FOLDER = 'simulated/v1';

export interface SimulatedDay {
  sensor: string;
  resolution: Resolution;
  day: Day;
}

/** The store's folder for a simulated archive. */
export const archiveFolder = (sensor: string, resolution: Resolution) =>
  `${SIMULATED_FOLDER}/${sensor}-${resolution}`;

let ocean: Promise<CoarseField> | undefined;

/** log10 aph(440) in each cell that is seen on a day, and NaN elsewhere. */
async function observe({ resolution, day }: SimulatedDay): Promise<Float32Array> {
  const land = await landMask(GLOBAL_ROWS[resolution]);
  const field = await (ocean ??= simulatedOcean());
  const isSeen = simulatedSky(day);
  const lons = longitudes(mapGrid(resolution));
  const seen = new Float32Array(land.length).fill(NaN);
  latitudes(mapGrid(resolution)).forEach((lat, row) => {
    for (let column = 0, cell = row * lons.length; column < lons.length; column++, cell++) {
      if (!land[cell] && isSeen(lat, lons[column])) seen[cell] = sample(field, lat, lons[column]);
    }
  });
  return seen;
}

/** Writes one day of global Level-3 mapped files, one for each band, unless they are there. */
export async function simulateDay(store: Store, request: SimulatedDay): Promise<void> {
  const { resolution, day } = request;
  const sensor = findSensor(request.sensor);
  const grid = mapGrid(resolution);
  const date = isoDate(day).replaceAll('-', '');
  let seen: Float32Array | undefined;
  for (const nm of sensor.bandsNm) {
    const name = `${sensor.filePrefix}.${date}.L3m.DAY.RRS.${bandName(nm)}.${resolution.replace('.', 'p')}.nc`;
    const key = `${archiveFolder(sensor.id, resolution)}/${date}/${name}`;
    if (await store.has(key)) continue;
    seen ??= await observe(request);
    const curve = reflectanceCurve(nm);
    const { uniform } = seededRandom(day * 1000 + nm);
    const packed = new Int16Array(seen.length).fill(RRS_FILL);
    for (let cell = 0; cell < seen.length; cell++) {
      if (!Number.isNaN(seen[cell]))
        packed[cell] = packRrs(curve(seen[cell]) + 4e-5 * (uniform() - 0.5));
    }
    await writeWhole(store, key, (scratch) =>
      writeMapped(join(scratch, name), {
        sensor,
        days: { first: day, last: day },
        lat: latitudes(grid),
        lon: longitudes(grid),
        bands: { [bandName(nm)]: packed },
      }),
    );
  }
}
