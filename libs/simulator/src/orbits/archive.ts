// A day of simulated orbits, under the names that the archives give their files.
import { join } from 'node:path';
import type { Store } from '@nearblue/store';
import { seededRandom } from '@nearblue/science/synthesis';
import { SIMULATED_FOLDER } from '../archive';
import { writeNetcdf, type FileToWrite } from '../netcdf-writer';
import { writeWhole } from '../write-whole';
import { companionFile, irradianceFile, radianceFile, type Band } from './knmi-layout';
import { observe, type Observed, type Size } from './observe';
import { ociFile } from './oci-layout';
import { dayOfOrbit, orbitsOn, timeAlong } from './track';

export interface SimulatedOrbit {
  sensor: string;
  orbit: number;
  size?: Size;
}

/** Pixels of about 130 km, so that a day of the globe is small. */
export const ORBIT_SIZE: Size = { lines: 130, pixels: 20 };

export const orbitsFolder = (sensor: string) => `${SIMULATED_FOLDER}/${sensor}-orbits`;

const TROPOMI: Band[] = [
  { number: 3, firstNm: 316, channels: 107 },
  { number: 4, firstNm: 401, channels: 126 },
];
const OMI: Band[] = [
  { number: 2, firstNm: 316, channels: 60 },
  { number: 3, firstNm: 350, channels: 194 },
];

const stamp = (ms: number) => new Date(ms).toISOString().replace(/[-:]|\..*/g, '');

/** By name, each file of an orbit. The day's first has the irradiance. */
function filesOf({
  sensor,
  orbit,
  size = ORBIT_SIZE,
}: SimulatedOrbit): [string, (observed: Observed) => FileToWrite][] {
  const [startMs, number] = [timeAlong(orbit, 0), String(orbit % 100_000).padStart(5, '0')];
  const [start, end, random] = [stamp(startMs), stamp(timeAlong(orbit, 1)), seededRandom(orbit)];
  if (sensor === 'pace-oci')
    return [[`PACE_OCI.${start}.L1B.V3.nc`, (observed) => ociFile(observed, random)]];
  const isOmi = sensor === 'omi';
  const omiStart = `${start.slice(0, 4)}m${start.slice(4, 8)}t${start.slice(9, 13)}`;
  const nameOf = (product: string) =>
    isOmi
      ? `OMI-Aura_L1-${product}_${omiStart}-o${number}_v0401-${omiStart}00.nc`
      : `S5P_OFFL_${product}_${start}_${end}_${number}_03_020100_${end}.nc`;
  const [bands, products] = isOmi
    ? [OMI, ['OML1BRUG', 'OML1BRVG', 'OML1BIRR']]
    : [TROPOMI, ['L1B_RA_BD3', 'L1B_RA_BD4', 'L1B_IR_UVN']];
  const files: ReturnType<typeof filesOf> = bands.map((band, b) => [
    nameOf(products[b]),
    (observed) => radianceFile(isOmi, band, observed, random),
  ]);
  if (orbit === orbitsOn(dayOfOrbit(orbit))[0])
    files.push([nameOf(products[2]), () => irradianceFile(isOmi, bands, size.pixels, startMs)]);
  if (!isOmi) files.push([nameOf('L2__NO2___'), (observed) => companionFile(observed, random)]);
  return files;
}

/** Writes an orbit's files, unless they are all there. */
export async function simulateOrbit(store: Store, request: SimulatedOrbit): Promise<void> {
  const files = filesOf(request);
  const keyOf = (name: string) => `${orbitsFolder(request.sensor)}/${name}`;
  if ((await Promise.all(files.map(([name]) => store.has(keyOf(name))))).every(Boolean)) return;
  const observed = await observe(request.orbit, request.size ?? ORBIT_SIZE);
  for (const [name, contents] of files)
    await writeWhole(store, keyOf(name), (folder) =>
      writeNetcdf(join(folder, name), contents(observed)),
    );
}
