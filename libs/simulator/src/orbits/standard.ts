// What MODIS-Aqua and a ship would find in the same sea, under the same sky.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { chlorophyllOci } from '@nearblue/products/chlorophyll';
import { GLOBAL_ROWS, latitudes, longitudes, mapGrid } from '@nearblue/core/grid';
import { integerColumn, numberColumn, writeTable } from '@nearblue/insitu';
import { landMask } from '@nearblue/reports/maps';
import { daysIn, isoDate, lengthOf, type Day, type DayRange } from '@nearblue/core/periods';
import { bandName, findSensor } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { drawIndex, seededRandom } from '@nearblue/science/synthesis';
import { SIMULATED_FOLDER } from '../archive';
import { packRrs, writeMapped } from '../obpg-layout';
import { writeWhole } from '../write-whole';
import { ORBIT_SIZE } from './archive';
import { isClear } from './light';
import { orbitsOn, swathOf, timeAlong } from './track';
import { seaOn, weatherOn } from './world';

const MODIS = findSensor('modis-aqua');
const [GRID, ROWS] = [mapGrid('1deg'), GLOBAL_ROWS['1deg']];
/** Enough points along and across a swath to touch every cell under it. */
const [ALONG, ACROSS] = [220, 36];
/** The error of one day's retrieval in one cell: a gain, and an offset in 1/sr. */
const ERROR = { gain: 0.03, offset: 5e-5 };
const STATIONS_PER_ORBIT = 12;

export const standardFolder = `${SIMULATED_FOLDER}/under-orbits`;
export const stationsKey = `${standardFolder}/simulated-stations.csv`;

const cellAt = (lat: number, lon: number) =>
  Math.floor(90 - lat) * GRID.width + (Math.floor(lon + 180) % GRID.width);

/** On how many of the days each cell is retrieved. */
async function looksIn(days: DayRange): Promise<Uint8Array> {
  const [land, looks] = [await landMask(ROWS), new Uint8Array(ROWS * GRID.width)];
  for (const day of daysIn(days)) {
    const [weatherAt, seen] = [weatherOn(day), new Set<number>()];
    for (const sightAt of orbitsOn(day).map(swathOf)) {
      for (let i = 0; i < ALONG * ACROSS; i++) {
        const sight = sightAt(Math.floor(i / ACROSS) / (ALONG - 1), (i % ACROSS) / (ACROSS - 1));
        const cell = cellAt(sight.lat, sight.lon);
        const weather = weatherAt(Math.ceil(sight.lat) - 0.5, Math.floor(sight.lon) + 0.5);
        if (!land[cell] && isClear(sight, weather)) seen.add(cell);
      }
    }
    for (const cell of seen) looks[cell]++;
  }
  return looks;
}

/** Writes the global mapped files of a day or of 8 days, one for each band, unless they are there. */
export async function simulateStandard(store: Store, days: DayRange): Promise<void> {
  const [first, last] = [days.first, days.last].map((day) => isoDate(day).replaceAll('-', ''));
  const span = lengthOf(days) > 1 ? `${first}_${last}.L3m.8D` : `${first}.L3m.DAY`;
  const names = MODIS.bandsNm.map(
    (nm) => `${MODIS.filePrefix}.${span}.RRS.${bandName(nm)}.1deg.nc`,
  );
  if (await store.has(`${standardFolder}/${names[names.length - 1]}`)) return;
  const [lat, lon, looks] = [latitudes(GRID), longitudes(GRID), await looksIn(days)];
  const seaAt = await seaOn((days.first + days.last) / 2, MODIS.bandsNm);
  const { normal } = seededRandom(8 * days.first + lengthOf(days));
  const cells = Array.from(looks, (count, cell) => {
    if (count === 0) return undefined;
    const error = () => normal() / Math.sqrt(count);
    const gain = 1 + ERROR.gain * error();
    return seaAt(lat[Math.floor(cell / GRID.width)], lon[cell % GRID.width]).map(
      (Rrs) => gain * Rrs + ERROR.offset * error(),
    );
  });
  for (const [band, name] of names.entries()) {
    const bands = {
      [bandName(MODIS.bandsNm[band])]: Int16Array.from(cells, (Rrs) => packRrs(Rrs?.[band] ?? NaN)),
    };
    await writeWhole(store, `${standardFolder}/${name}`, (folder) =>
      writeMapped(join(folder, name), { sensor: MODIS, days, lat, lon, bands }),
    );
  }
}

/** Stations within 15 km of the middles of a day's pixels, which are far larger than real ones. */
export async function simulateStations(store: Store, { day }: { day: Day }): Promise<void> {
  const [random, land, seaAt] = [
    seededRandom(day),
    await landMask(ROWS),
    await seaOn(day, MODIS.bandsNm),
  ];
  const [middleOf, off] = [
    (count: number) => (drawIndex(count, random) + 0.5) / count,
    () => 0.19 * (random.uniform() - 0.5),
  ];
  const stations = orbitsOn(day)
    .flatMap((orbit) =>
      Array.from({ length: STATIONS_PER_ORBIT }, () => {
        const along = middleOf(ORBIT_SIZE.lines);
        const { lat, lon } = swathOf(orbit)(along, middleOf(ORBIT_SIZE.pixels));
        const time = 1000 * Math.round(timeAlong(orbit, along) / 1000);
        return {
          time,
          lat: Number((lat + off()).toFixed(4)),
          lon: Number((lon + off()).toFixed(4)),
        };
      }),
    )
    .filter(({ lat, lon }) => Math.abs(lon) < 180 && Math.abs(lat) < 60 && !land[cellAt(lat, lon)]);
  const spectra = stations.map(({ lat, lon }) => seaAt(lat, lon));
  const Rrs = MODIS.bandsNm.map((_, band) =>
    Float32Array.from(spectra, (own) => own[band] * (1 + 0.02 * random.normal())),
  );
  const column = (field: 'time' | 'lat' | 'lon') =>
    Float64Array.from(stations, (station) => station[field]);
  const frame = [
    { name: 'time', type: 'time', cells: column('time') } as const,
    numberColumn('lat', column('lat')),
    numberColumn('lon', column('lon')),
    integerColumn('simulated', new Uint8Array(stations.length).fill(1)),
    numberColumn('chlor_a', chlorophyllOci(MODIS.id, { bandsNm: MODIS.bandsNm, Rrs })),
    ...MODIS.bandsNm.map((nm, band) => numberColumn(bandName(nm), Rrs[band])),
  ];
  await mkdir(store.locate(standardFolder), { recursive: true });
  await writeTable(store.locate(stationsKey), [{ frame }], {});
}
