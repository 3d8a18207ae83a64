// Years of monthly maps from several sensors, of an ocean whose weather, trend and calibration errors are known.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { latitudes, longitudes, mapGrid, type Bbox, type Resolution } from '@nearblue/core/grid';
import { calendarOf, extentOf, isoDate, parsePeriods, type Period } from '@nearblue/core/periods';
import { seededRandom } from '@nearblue/science/synthesis';
import { bandName, findSensor } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import { packRrs, writeMapped } from './obpg-layout';
import { reflectanceCurve } from './ocean';

interface SimulatedSensor {
  sensor: string;
  /** Its months, as `--period` names them. */
  months: string;
  /** Scales its calibration errors. At 1 they are 1 to 5%, and vary with band, season and place. */
  error: number;
  /** The share by which its violet band rises in a decade. */
  drift?: number;
  /** The share of cells that it misses at random. */
  cloud?: number;
  /** It misses the northern half in winter, and there also the months of the greenest water. */
  dim?: boolean;
}

export interface Decades {
  resolution: Resolution;
  bbox: Bbox;
  /** The months of the ocean, which hold those of every sensor. */
  months: string;
  sensors: SimulatedSensor[];
  /** The rise of log10 aph(440) in a decade, in the eastern half of the box. The western has none. */
  trend: number;
  seed: number;
  /** As OBPG's files are. Otherwise a month is one file. */
  filePerBand?: boolean;
}

const WEATHER = { sd: 0.06, lagOne: 0.5 };
/** Each sensor's own, as a share of the reflectance and in sr-1. */
const NOISE = { share: 0.015, floor: 1e-5 };
const SIZES = [0.05, -0.03, 0.02, 0.01, -0.04, 0.03];

/** Each month's log10 aph(440) in every cell, and the weather's part in it. */
export function* trueMonths({ resolution, bbox, months, trend, seed }: Decades) {
  const [{ height, width }, { normal }, periods] = [
    mapGrid(resolution, bbox),
    seededRandom(seed),
    parsePeriods(months),
  ];
  const weather = Float64Array.from({ length: height * width }, () => WEATHER.sd * normal());
  const fresh = WEATHER.sd * Math.sqrt(1 - WEATHER.lagOne ** 2);
  for (const [at, period] of periods.entries()) {
    const [season, decades] = [
      Math.cos(((calendarOf(extentOf(period).first).month - 3) * Math.PI) / 6),
      (at - periods.length / 2) / 120,
    ];
    const logAph440 = new Float64Array(weather.length);
    for (let cell = 0; cell < weather.length; cell++) {
      weather[cell] = WEATHER.lagOne * weather[cell] + fresh * normal();
      logAph440[cell] =
        -1.9 -
        (0.3 * Math.floor(cell / width)) / height +
        0.12 * season +
        weather[cell] +
        (cell % width >= width / 2 ? trend * decades : 0);
    }
    yield { period, logAph440, weather, decades };
  }
}

/** What a sensor with no error and no noise would see, by band. */
export function trueReflectance(sensor: string): (logAph440: Float64Array) => Float32Array[] {
  const curves = findSensor(sensor).bandsNm.map(reflectanceCurve);
  return (logAph440) => curves.map((curve) => Float32Array.from(logAph440, curve));
}

function fileName(sensor: string, period: Period, band: string, resolution: string): string {
  const { first, last } = extentOf(period);
  return `${findSensor(sensor).filePrefix}.${[first, last].map((day) => isoDate(day).replaceAll('-', '')).join('_')}.L3m.MO.RRS.${band}${resolution}.nc`;
}

/** Writes the files of the months that `isWanted` picks. They are the same whichever others are written. */
export async function writeDecades(
  folder: string,
  archive: Decades,
  isWanted: (month: string) => boolean = () => true,
): Promise<void> {
  const grid = mapGrid(archive.resolution, archive.bbox);
  const [lat, lon] = [latitudes(grid), longitudes(grid).map((east) => ((east + 180) % 360) - 180)];
  const sensors = archive.sensors.map((one, place) => ({
    ...one,
    place,
    see: trueReflectance(one.sensor),
    own: new Set(parsePeriods(one.months).map(({ name }) => name)),
  }));
  await mkdir(folder, { recursive: true });
  for (const { period, logAph440, weather, decades } of trueMonths(archive)) {
    const days = extentOf(period);
    const { month } = calendarOf(days.first);
    for (const { sensor, error, drift = 0, cloud = 0.1, dim, place, see, own } of sensors) {
      if (!own.has(period.name) || !isWanted(period.name)) continue;
      // Seeds in a row would give noise that is alike from month to month.
      const { uniform, normal } = seededRandom(
        parseInt(keyOf([archive.seed, period.name, sensor]).slice(0, 8), 16),
      );
      const isMissed = Uint8Array.from(weather, (rise, cell) =>
        Number(
          uniform() < cloud ||
            (dim === true && cell < weather.length / 2 && (month % 12 < 3 || rise > 0)),
        ),
      );
      const bands = see(logAph440).map((Rrs, band) => {
        const [size, season] = [
          error * SIZES[(band + place) % SIZES.length],
          0.3 * Math.sin((month * Math.PI) / 6 + band),
        ];
        const packed = new Int16Array(Rrs.length);
        for (let cell = 0; cell < Rrs.length; cell++) {
          const gain =
            1 +
            size *
              (0.5 +
                season +
                (0.4 * Math.floor(cell / grid.width)) / grid.height +
                (0.2 * (cell % grid.width)) / grid.width) +
            (band === 0 ? drift * decades : 0);
          packed[cell] = packRrs(
            isMissed[cell]
              ? NaN
              : Rrs[cell] * gain + (NOISE.share * Rrs[cell] + NOISE.floor) * normal(),
          );
        }
        return [bandName(findSensor(sensor).bandsNm[band]), packed] as const;
      });
      for (const some of archive.filePerBand ? bands.map((band) => [band]) : [bands]) {
        const name = fileName(
          sensor,
          period,
          archive.filePerBand ? `${some[0][0]}.` : '',
          archive.resolution,
        );
        await writeMapped(join(folder, name), {
          sensor: findSensor(sensor),
          days,
          lat,
          lon,
          bands: Object.fromEntries(some),
        });
      }
    }
  }
}
