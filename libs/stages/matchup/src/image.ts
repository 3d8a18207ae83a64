// A swath or a map, as matchups see either.
import type { Interval } from '@nearblue/core/periods';
import { BadFileError } from '@nearblue/core/errors';
import {
  flagMask,
  openSwath,
  scanTimes,
  signedLongitude,
  type MappedGrid,
  type Plane,
} from '@nearblue/satellite/granules';
import { readValues, type NetcdfFile } from '@nearblue/satellite/netcdf';
import { distanceKm, nearestFinder, type Positions } from './nearest';
import type { Box, Place } from './outcome';
import { localTimeMs } from './places';

export type Location = Pick<Box, 'line' | 'pixel' | 'km' | 'timeMs'>;

export interface Image {
  lines: number;
  pixels: number;
  /** Whether its last column touches its first. */
  wraps: boolean;
  planes: ReadonlyMap<string, Plane>;
  /** The pixel that holds a place, if any does. */
  locate(place: Place): Location | undefined;
  /** A swath's flags, which are read when first asked for, and the bits of some names. */
  flags?: { read(): ArrayLike<number>; maskOf(names: readonly string[]): number };
}

/** From a pixel's centre to a little past its corner. Where scans overlap, the farther neighbour shows its size. */
function reachKm({ lat, lon, lines, pixels }: Positions, line: number, pixel: number): number {
  const at = line * pixels + pixel;
  const stepKm = (...neighbours: (number | false)[]) =>
    Math.max(
      0,
      ...neighbours.map((i) =>
        i === false ? 0 : distanceKm(lat[at], lon[at], lat[i], lon[i]) || 0,
      ),
    );
  return (
    0.6 *
    Math.hypot(
      stepKm(pixel > 0 && at - 1, pixel < pixels - 1 && at + 1),
      stepKm(line > 0 && at - pixels, line < lines - 1 && at + pixels),
    )
  );
}

/** Only the pixels say where a swath is: an extract keeps its parent's attributes. */
export function swathImage(file: NetcdfFile, { startMs, endMs }: Interval): Image {
  const swath = openSwath(file);
  const { lines, pixels } = swath;
  const [lat, lon] = [readValues(swath.latitude), readValues(swath.longitude)];
  for (let i = 0; i < lon.length; i++)
    lon[i] = Math.abs(lat[i]) <= 90 ? signedLongitude(lon[i]) : NaN;
  const positions = { lat, lon, lines, pixels };
  const nearestTo = nearestFinder(positions);
  const times = scanTimes(file);
  let flags: ArrayLike<number> | undefined;
  return {
    lines,
    pixels,
    wraps: false,
    planes: swath.planes,
    flags: {
      read: () => (flags ??= swath.flags().read()),
      maskOf: (names) => flagMask(swath.flags(), names),
    },
    locate(place) {
      const at = nearestTo(place.lat, place.lon);
      if (at < 0) return undefined;
      const [line, pixel] = [Math.floor(at / pixels), at % pixels];
      const km = distanceKm(place.lat, place.lon, lat[at], lon[at]);
      if (km > reachKm(positions, line, pixel)) return undefined;
      return {
        line,
        pixel,
        km,
        timeMs:
          times[line] || Math.round(startMs + ((endMs - startMs) * line) / Math.max(1, lines - 1)),
      };
    },
  };
}

/** A map holds a place on the days of its span, by the sun's time there, which is what a data day is. */
export function mapImage(grids: readonly MappedGrid[], { startMs, endMs }: Interval): Image {
  const [{ lat, lon }] = grids;
  if (grids.some((grid) => JSON.stringify([grid.lat, grid.lon]) !== JSON.stringify([lat, lon])))
    throw new BadFileError('its bands are on different grids. Give every band on one.');
  const around = Math.round(360 / Math.abs(lon.step));
  return {
    lines: lat.length,
    pixels: lon.length,
    wraps: lon.length === around,
    planes: new Map(grids.flatMap(({ planes }) => [...planes])),
    locate(place) {
      const localMs = localTimeMs(place);
      const line =
        Math.round((Math.max(-89.9999, Math.min(89.9999, place.lat)) - lat.first) / lat.step) || 0;
      const pixel = (Math.round((place.lon - lon.first) / lon.step) + 2 * around) % around;
      if (
        localMs < startMs ||
        localMs >= endMs ||
        line < 0 ||
        line >= lat.length ||
        pixel >= lon.length
      )
        return undefined;
      return {
        line,
        pixel,
        km: distanceKm(
          place.lat,
          place.lon,
          lat.first + line * lat.step,
          lon.first + pixel * lon.step,
        ),
      };
    },
  };
}
