// A made-up cruise in the made-up ocean, and small swaths over its stations.
import { randomUUID } from 'node:crypto';
import { mkdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { L2_FLAG_BITS } from '@nearblue/satellite/granules';
import { integerColumn, numberColumn, textColumn, writeTable, type Frame } from '@nearblue/insitu';
import { DAY_MS, HOUR_MS, type Day } from '@nearblue/core/periods';
import { bandName, findSensor, type Sensor } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { seededRandom } from '@nearblue/science/synthesis';
import { SIMULATED_FOLDER } from './archive';
import { sample, type CoarseField } from './fields';
import { packRrs, writeSwath } from './obpg-layout';
import {
  absorptionCurve,
  albedoCurve,
  attenuationCurve,
  reflectanceCurve,
  simulatedOcean,
} from './ocean';

/** The south-west corners of the swaths: gyres, upwellings and subpolar water. */
const SITES = [
  [-25, -120],
  [22, -62],
  [-2, -100],
  [-17, -78],
  [33, -124],
  [44, -42],
  [-48, -58],
  [-30, 12],
  [14, 58],
  [-24, 80],
  [-50, 100],
  [33, 143],
];
const SIDE = 48;
const STEP_DEG = 0.02;
const STATIONS_PER_SITE = 8;
const UV_NM = [360, 380, 400];
const CLOUD = 1 << L2_FLAG_BITS.indexOf('CLDICE');

export const cruiseFolder = (sensor: string) => `${SIMULATED_FOLDER}/${sensor}-cruise`;
export const cruiseKey = (sensor: string) => `${cruiseFolder(sensor)}/simulated-cruise.sb`;

interface Site {
  south: number;
  west: number;
  startMs: number;
}

async function writeSite(
  folder: string,
  sensor: Sensor,
  ocean: CoarseField,
  { south, west, startMs }: Site,
): Promise<void> {
  const { normal } = seededRandom(startMs / 1000);
  const each = (value: (lat: number, lon: number) => number) =>
    Array.from({ length: SIDE * SIDE }, (_, i) =>
      value(south + STEP_DEG * Math.floor(i / SIDE), west + STEP_DEG * (i % SIDE)),
    );
  const band = (nm: number) => {
    // The error of an atmospheric correction is much the same all over a small swath.
    const [curve, gain] = [reflectanceCurve(nm), 1 + 0.03 * normal()];
    return Int16Array.from(
      each((lat, lon) => packRrs(gain * curve(sample(ocean, lat, lon)) + 5e-5 * normal())),
    );
  };
  const name = `${sensor.filePrefix}.${new Date(startMs).toISOString().replace(/[-:]|\..*/g, '')}.L2.OC.nc`;
  const hidden = join(folder, `.${randomUUID()}`);
  await writeSwath(hidden, {
    sensor,
    startMs,
    pixels: SIDE,
    lat: each((lat) => lat),
    lon: each((_, lon) => lon),
    flags: Int32Array.from(
      each((lat, lon) => (Math.sin(9 * lat) * Math.sin(7 * lon) > 0.55 ? CLOUD : 0)),
    ),
    bands: Object.fromEntries(sensor.bandsNm.map((nm) => [bandName(nm), band(nm)])),
  });
  await rename(hidden, join(folder, name));
}

function stationsAt(sites: readonly Site[], sensor: Sensor, ocean: CoarseField): Frame {
  const { uniform, normal } = seededRandom(5);
  const across = () => Number((STEP_DEG * (SIDE - 1) * uniform()).toFixed(4));
  const stations = sites.flatMap(({ south, west, startMs }, site) =>
    Array.from({ length: STATIONS_PER_SITE }, (_, i) => ({
      name: `sim-${site + 1}-${i + 1}`,
      lat: south + across(),
      lon: west + across(),
      time: startMs + 60_000 * Math.round(400 * (uniform() - 0.5)),
    })),
  );
  const column = (field: 'lat' | 'lon' | 'time') =>
    Float64Array.from(stations, (station) => station[field]);
  const measure = (curve: (logAph440: number) => number) =>
    Float32Array.from(
      stations,
      ({ lat, lon }) => curve(sample(ocean, lat, lon)) * (1 + 0.02 * normal()),
    );
  return [
    textColumn(
      'station',
      stations.map(({ name }) => name),
    ),
    { name: 'time', type: 'time', cells: column('time') },
    numberColumn('lat', column('lat'), 'degrees'),
    numberColumn('lon', column('lon'), 'degrees'),
    integerColumn('simulated', new Uint8Array(stations.length).fill(1)),
    ...[...UV_NM, ...sensor.bandsNm].map((nm) =>
      numberColumn(`Rrs${nm}`, measure(reflectanceCurve(nm)), 'sr-1'),
    ),
    ...[...UV_NM, 490].map((nm) => numberColumn(`Kd${nm}`, measure(attenuationCurve(nm)), 'm-1')),
    numberColumn('ag443', measure(absorptionCurve('ag')(443)), 'm-1'),
    numberColumn('ad443', measure(absorptionCurve('adm')(443)), 'm-1'),
    numberColumn('aph443', measure(absorptionCurve('aph')(443)), 'm-1'),
    ...sensor.bandsNm.map((nm) => numberColumn(`albedo_${nm}`, measure(albedoCurve(nm)), '1')),
  ];
}

/** Writes the swaths, spread over some days, and then the cruise's SeaBASS file. Where that is there, so are the swaths. */
export async function simulateCruise(
  store: Store,
  request: { sensor: string; days: readonly Day[] },
): Promise<void> {
  const [sensor, key] = [findSensor(request.sensor), cruiseKey(request.sensor)];
  const ocean = await simulatedOcean();
  const sites = SITES.map(([south, west], i) => {
    const dayMs = request.days[i % request.days.length] * DAY_MS;
    return {
      south,
      west,
      startMs: dayMs + Math.round((sensor.crossingHour(dayMs) - west / 15) * HOUR_MS),
    };
  });
  await mkdir(dirname(store.locate(key)), { recursive: true });
  if (!(await store.has(key)))
    for (const site of sites) await writeSite(dirname(store.locate(key)), sensor, ocean, site);
  await writeTable(store.locate(key), [{ frame: stationsAt(sites, sensor, ocean) }], {
    notes: ['SIMULATED by nearblue. Nothing here was measured.'],
  });
}
