// An orbit of any spectrometer, a block of scan lines at a time.
import { eastOf } from '@nearblue/core/grid';
import { localDay, relativeAzimuthDeg } from '@nearblue/science/optics';
import { DAY_MS } from '@nearblue/core/periods';
import type { Sightings } from '@nearblue/product';
import { findSpectrometer } from '@nearblue/sensors';
import { openCompanions, type Companions } from './companions';
import { openKnmi } from './knmi';
import { openOci } from './oci';
import { openOrbitDataset, type OrbitDataset } from './dataset';
import type { Lines, Swath } from './swath';

/** Raise it with any change to what the readers give, so that orbits are read again. */
export const ORBIT_READER_VERSION = 1;

export interface OrbitFiles<File> {
  /** One for each of the spectrometer's detectors. */
  radiances: File[];
  sun?: File;
  companions: File[];
}

export const filesIn = <File>({ radiances, sun, companions }: OrbitFiles<File>) => [
  ...radiances,
  ...(sun ? [sun] : []),
  ...companions,
];

export const mapFiles = <From, To>(files: OrbitFiles<From>, to: (file: From) => To) => ({
  radiances: files.radiances.map(to),
  sun: files.sun && to(files.sun),
  companions: files.companions.map(to),
});

export interface Block {
  places: Sightings;
  /** Not zero where the file rejects a pixel, or lacks its time, place or angles. */
  flagged: Uint8Array;
  ice: Float32Array;
  /** Where the file has a mask of its own. */
  water?: Float32Array;
  /** The radiances are read only if this is called. */
  spectra(pixels: readonly number[]): Float32Array[];
}

export interface Orbit {
  /** Whether any of its files says that it is simulated, and whether any radiance file does not. */
  simulated: boolean;
  real: boolean;
  given: Companions['given'];
  blocks(): Generator<Block>;
}

function blockOf(swath: Swath, companions: Companions, lines: Lines): Block {
  const { pixels } = swath;
  const found = swath.locate(lines);
  const { ice, ...scene } = companions.read(lines);
  const each = (value: (i: number) => number) =>
    new Float32Array(found.lat.length).map((_, i) => value(i));
  const timeMs = (i: number) => found.timeMs[Math.floor(i / pixels)];
  const lon = each((i) => eastOf(found.lon[i], 0));
  const day = each((i) => localDay(timeMs(i), lon[i]));
  const places: Sightings = {
    day,
    secondsUtc: each((i) => (timeMs(i) - day[i] * DAY_MS) / 1000),
    lat: new Float32Array(found.lat),
    lon,
    cornerLat: found.cornerLat,
    cornerLon: found.cornerLon,
    sunZenithDeg: new Float32Array(found.sunZenithDeg),
    viewZenithDeg: new Float32Array(found.viewZenithDeg),
    azimuthDeg: each((i) => relativeAzimuthDeg(found.sunAzimuthDeg[i], found.viewAzimuthDeg[i])),
    across: each((i) => (i % pixels) / (pixels - 1 || 1)),
    ...scene,
  };
  const { flagged } = found;
  const reject = (column: Float32Array, most: number) => {
    for (let i = 0; i < column.length; i++) if (!(Math.abs(column[i]) <= most)) flagged[i] = 1;
  };
  reject(day, Number.MAX_VALUE);
  for (const column of [places.lat, ...places.cornerLat, places.viewZenithDeg]) reject(column, 90);
  for (const column of [places.sunZenithDeg, places.azimuthDeg]) reject(column, 180);
  for (const column of places.cornerLon) reject(column, 540);
  return {
    places,
    flagged,
    ice,
    water: found.water,
    spectra: (wanted) => swath.spectra(lines, wanted),
  };
}

/** The whole layout is checked before `use` is called. A file's fault is an `OrbitFileError`. */
export async function withOrbit<T>(
  sensor: string,
  paths: OrbitFiles<string>,
  use: (orbit: Orbit) => Promise<T>,
): Promise<T> {
  const [spectrometer, opened] = [findSpectrometer(sensor), [] as OrbitDataset[]];
  try {
    const all = filesIn(paths);
    for (const path of all) opened.push(await openOrbitDataset(path));
    const {
      radiances,
      sun,
      companions: others,
    } = mapFiles(paths, (path) => opened[all.indexOf(path)]);
    const swath = sun
      ? openKnmi(spectrometer, radiances, sun)
      : openOci(spectrometer, radiances[0]);
    const companions = openCompanions(sensor, others, swath);
    return await use({
      simulated: opened.some(({ simulated }) => simulated),
      real: radiances.some(({ simulated }) => !simulated),
      given: companions.given,
      *blocks() {
        for (let first = 0; first < swath.lines; first += swath.linesPerBlock) {
          const count = Math.min(swath.linesPerBlock, swath.lines - first);
          yield blockOf(swath, companions, { first, count });
        }
      },
    });
  } finally {
    for (const source of opened) source.close();
  }
}
