// The stand-in's archive: a folder of granules, orbits and atmosphere files, filed under NASA's collection names.
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parseAtmosphereName } from '@nearblue/satellite/atmosphere';
import {
  openSwath,
  parseName,
  parsePublishedName,
  scanInterval,
  type NameClaims,
} from '@nearblue/satellite/granules';
import { readValues, withNetcdf } from '@nearblue/satellite/netcdf';
import { parseOrbitName } from '@nearblue/satellite/orbits';
import { DAY_MS, type DayRange } from '@nearblue/core/periods';
import { findSensor, findSpectrometer } from '@nearblue/sensors';
import { digestOf } from '@nearblue/transfer';

/** One record in the catalogue. Tests may change, add and remove them. */
export interface Holding {
  name: string;
  path: string;
  collection: string;
  version: string;
  number: number;
  revision: number;
  revisedAt: string;
  size: number;
  md5?: string;
  startMs: number;
  endMs: number;
  /** A swath's corners, as longitude and latitude. */
  corners?: [number, number][];
  /** In place of the data host's link. */
  url?: string;
}

function collectionOf(name: string, { sensor = '', level, nrt }: NameClaims): string {
  const collections: Partial<Record<string, string>> = findSensor(sensor).collections;
  const { product = '', suite = '' } = parsePublishedName(name) ?? {};
  const ending = `_${level}_${suite.replace(/^OC_/, '')}`.toUpperCase();
  const ofSuite = Object.values(collections).find((one) => one?.toUpperCase().endsWith(ending));
  const collection = collections[`${level}.${product}`] ?? ofSuite ?? collections[level];
  return `${collection ?? ''}${nrt ? '_NRT' : ''}`;
}

/** A file too damaged to say where it lies is listed all the same, as it would be at NASA. */
function swathOf(path: string): Promise<Partial<Holding>> {
  return withNetcdf(path, (file) => {
    const { lines, pixels, longitude, latitude } = openSwath(file);
    const [lon, lat] = [readValues(longitude), readValues(latitude)];
    const corners = [0, pixels - 1, lines * pixels - 1, (lines - 1) * pixels].map(
      (i): [number, number] => [lon[i], lat[i]],
    );
    return {
      ...scanInterval(file),
      corners: corners.flat().every(Number.isFinite) ? corners : undefined,
    };
  }).catch(() => ({}));
}

type Listing = Pick<Holding, 'collection' | 'version' | 'startMs' | 'endMs' | 'corners'>;

const wholeDays = ({ first, last }: DayRange) => ({
  startMs: first * DAY_MS,
  endMs: (last + 1) * DAY_MS - 1000,
});

async function granuleListing(name: string, path: string): Promise<Listing | undefined> {
  const claims = parseName(name);
  if (!claims?.sensor || !name.endsWith('.nc')) return undefined;
  const { days, startMs = days.first * DAY_MS } = claims;
  return {
    collection: collectionOf(name, claims),
    version: parsePublishedName(name)?.version ?? '2022.0',
    startMs,
    endMs: claims.level === 'l2' ? startMs + 299_000 : wholeDays(days).endMs,
    ...(claims.level === 'l2' && (await swathOf(path))),
  };
}

/** A file that CMR does not list, such as OBPG's ancillary ones, is still served by its name. */
function atmosphereListing(name: string): Listing | undefined {
  const claims = /\.(nc4?|he5|hdf)$/.test(name) && parseAtmosphereName(name);
  if (!claims) return undefined;
  const { shortName = '', version = '' } = claims.collection ?? {};
  return { collection: shortName, version, ...wholeDays(claims.days) };
}

/** A companion has no default collection, so it is filed by its product's name. */
function orbitListing(name: string): Listing | undefined {
  const claims = parseOrbitName(name);
  if (!claims || parseName(name)) return undefined;
  const { sensor, kind, product, startMs, endMs } = claims;
  const named: Partial<Record<string, string>> = findSpectrometer(sensor).collections;
  const own = named[`l1b.${kind}`] ?? (sensor === 'tropomi' ? `S5P_${product}_HiR` : product);
  const [collection, version = '2'] = own.split('@');
  return { collection, version, startMs, endMs };
}

export async function shelve(folder: string, checksums: boolean): Promise<Holding[]> {
  const holdings: Holding[] = [];
  for (const entry of (await readdir(folder, { recursive: true })).sort()) {
    if (/(^|[\\/])\./.test(entry)) continue;
    const [path, name] = [join(folder, entry), basename(entry)];
    const listing =
      orbitListing(name) ?? (await granuleListing(name, path)) ?? atmosphereListing(name);
    if (!listing) continue;
    const { size, mtime } = await stat(path);
    holdings.push({
      name,
      path,
      size,
      // From the name, so that a record keeps its concept id when others arrive.
      number: Array.from(Buffer.from(name)).reduce(
        (hash, byte) => (31 * hash + byte) % 9_999_999_967,
        0,
      ),
      revision: 1,
      revisedAt: mtime.toISOString(),
      md5: checksums ? await digestOf(path, 'md5') : undefined,
      ...listing,
    });
  }
  return holdings;
}
