// Ground files to one series for each station.
import { BadFileError } from '@nearblue/core/errors';
import type { GroundFile } from '@nearblue/insitu/ground';
import { nameGiver, numbersIn, stack, takeRows, textsIn, type Frame } from '@nearblue/insitu';
import { distanceKm } from '@nearblue/matchup';

/** The distance within which Li et al. 2015 match a pixel to a station. */
const SAME_STATION_KM = 10;
const MAX_STATIONS = 200;

export interface Station {
  name: string;
  lat: number;
  lon: number;
  frame: Frame;
}

const positionOf = (lat: number, lon: number) =>
  `${Math.abs(lat).toFixed(2)}${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(2)}${lon < 0 ? 'W' : 'E'}`;

/** Rows are of one station if they have its name, or like it none, and are near its first. */
export function stationsOf(files: readonly GroundFile[]): Station[] {
  const frame = stack(files.map((file) => file.frame));
  const [lats, lons] = [numbersIn(frame, 'lat'), numbersIn(frame, 'lon')];
  const found: (Omit<Station, 'frame'> & { key: string; rows: number[] })[] = [];
  textsIn(frame, 'station').forEach((text, row) => {
    const name = text.normalize().replace(/\s+/g, ' ');
    const [key, lat, lon] = [name.toLowerCase(), lats[row], lons[row]];
    const own = found.find(
      (one) => one.key === key && distanceKm(lat, lon, one.lat, one.lon) <= SAME_STATION_KM,
    );
    if (own) own.rows.push(row);
    else if (found.push({ name, key, lat, lon, rows: [row] }) > MAX_STATIONS)
      throw new BadFileError(
        `more than ${MAX_STATIONS} stations, which is the limit. A station has one name and stays within ${SAME_STATION_KM} km. Choose some with --where.`,
      );
  });
  const distinct = nameGiver([]);
  return found.map(({ name, key, lat, lon, rows }) => {
    const shared = !name || found.filter((one) => one.key === key).length > 1;
    const label = [name.slice(0, 80), shared && positionOf(lat, lon)].filter(Boolean).join(' ');
    return { name: distinct(label), lat, lon, frame: takeRows(frame, rows) };
  });
}
