import { GLOBAL_ROWS, latitudes, longitudes, mapGrid, type Resolution } from '@nearblue/core/grid';
import { landMask } from '@nearblue/reports/maps';
import { bandName, type Sensor } from '@nearblue/sensors';
import { sample } from './fields';
import { packRrs, RRS_FILL, writeMapped } from './obpg-layout';
import { reflectanceCurve, simulatedOcean } from './ocean';

/** One mapped file with every band of the whole simulated ocean, with no gaps and no noise. */
export async function writeClearSky(path: string, sensor: Sensor, resolution: Resolution) {
  const [land, ocean] = [await landMask(GLOBAL_ROWS[resolution]), await simulatedOcean()];
  const [lat, lon] = [latitudes(mapGrid(resolution)), longitudes(mapGrid(resolution))];
  const bands = sensor.bandsNm.map((nm) => ({
    name: bandName(nm),
    curve: reflectanceCurve(nm),
    packed: new Int16Array(land.length).fill(RRS_FILL),
  }));
  for (let cell = 0; cell < land.length; cell++) {
    if (land[cell]) continue;
    const water = sample(ocean, lat[Math.floor(cell / lon.length)], lon[cell % lon.length]);
    for (const { curve, packed } of bands) packed[cell] = packRrs(curve(water));
  }
  await writeMapped(path, {
    sensor,
    days: { first: 0, last: 0 },
    lat,
    lon,
    bands: Object.fromEntries(bands.map(({ name, packed }) => [name, packed])),
  });
}
