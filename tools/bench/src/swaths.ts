import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { bandName, findSensor } from '@nearblue/sensors';
import { packRrs, writeSwath } from '@nearblue/simulator';
import { seededRandom } from '@nearblue/science/synthesis';

export const SENSOR = findSensor('viirs-snpp');

/** Swaths the size of a MODIS granule, side by side, with a third of their pixels clear. */
export async function swaths(folder: string, count: number): Promise<string> {
  const [lines, pixels, cloud] = [2030, 1354, 1 << 9];
  const { uniform } = seededRandom(1);
  const each = (value: (line: number, pixel: number) => number) =>
    Float32Array.from({ length: lines * pixels }, (_, i) =>
      value(Math.floor(i / pixels), i % pixels),
    );
  const flags = Int32Array.from(
    each((line, pixel) => (Math.sin(line / 90) * Math.sin(pixel / 70) > 0.2 ? 0 : cloud)),
  );
  const band = (nm: number) =>
    Int16Array.from(flags, (flag) =>
      packRrs(flag ? NaN : 0.01 * Math.exp((410 - nm) / 75) + 1e-4 * uniform()),
    );
  const bands = Object.fromEntries(SENSOR.bandsNm.map((nm) => [bandName(nm), band(nm)]));
  await mkdir(folder);
  for (let i = 0; i < count; i++) {
    const lat = each((line, pixel) => -50 + 18 * (i % 5) + 0.009 * line + 0.002 * pixel);
    const lon = each((line, pixel) => -160 + 24 * Math.floor(i / 5) + 0.016 * pixel - 0.002 * line);
    const startMs = Date.UTC(2012, 9, 5, 12, 6 * i);
    await writeSwath(join(folder, `${i}.nc`), {
      sensor: SENSOR,
      startMs,
      pixels,
      lat,
      lon,
      flags,
      bands,
    });
  }
  return folder;
}
