// Granules of a few pixels, for what depends on their number and not on their size.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { bandName, findSensor } from '@nearblue/sensors';
import { packRrs, writeSwath } from './obpg-layout';

const SIDE = 4;
export const TINY_SWATH = { sensor: 'modis-aqua', pixels: SIDE * SIDE };

/** One swath for each start time, all over the same four cells of the 1 degree grid. Gives their paths. */
export async function writeTinySwaths(
  folder: string,
  startsMs: readonly number[],
): Promise<string[]> {
  const sensor = findSensor(TINY_SWATH.sensor);
  const each = (value: (i: number) => number) =>
    Array.from({ length: TINY_SWATH.pixels }, (_, i) => value(i));
  await mkdir(folder, { recursive: true });
  const paths: string[] = [];
  for (const startMs of startsMs) {
    const time = new Date(startMs).toISOString().replace(/[-:]|\..*/g, '');
    const path = join(folder, `${sensor.filePrefix}.${time}.L2.OC.nc`);
    const band = (nm: number) =>
      Int16Array.from(
        each((i) => packRrs(0.01 * Math.exp((412 - nm) / 75) * (1 + Math.sin(startMs + i) / 10))),
      );
    await writeSwath(path, {
      sensor,
      startMs,
      pixels: SIDE,
      lat: each((i) => 0.25 + Math.floor(i / SIDE) / 2),
      lon: each((i) => 0.25 + (i % SIDE) / 2),
      flags: new Int32Array(TINY_SWATH.pixels),
      bands: Object.fromEntries(sensor.bandsNm.map((nm) => [bandName(nm), band(nm)])),
    });
    paths.push(path);
  }
  return paths;
}
