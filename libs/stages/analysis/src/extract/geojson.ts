// Regions from a GeoJSON file (RFC 7946).
import { readFile, stat } from 'node:fs/promises';
import { codeOf, InputError } from '@nearblue/core/errors';
import { decodeUnicode } from '@nearblue/core/text';
import * as z from 'zod';

const MOST_BYTES = 100e6;
/** A longer edge is taken to cross the date line, and one between the two is refused. */
const LONG_EDGE_DEG = { ambiguous: 180, crossing: 270 };

export type Ring = [lon: number, lat: number][];

export interface Region {
  name: string;
  /** Each is an outline and its holes. Longitudes may run past 180. */
  polygons: Ring[][];
}

const RINGS = z.array(z.array(z.tuple([z.number(), z.number()], z.number())).min(3));
const OBJECT = z.object({
  type: z.string(),
  id: z.unknown().optional(),
  properties: z.record(z.string(), z.unknown()).nullish(),
  ...{ features: z.array(z.unknown()).optional(), geometries: z.array(z.unknown()).optional() },
  ...{ geometry: z.unknown().optional(), coordinates: z.unknown().optional() },
});

class Fault extends Error {}

function objectOf(value: unknown) {
  const { data } = OBJECT.safeParse(value);
  if (!data)
    throw new Fault(
      'it is not a GeoJSON object with a geometry. Save the regions as GeoJSON polygons',
    );
  return data;
}

function unwrapped(ring: number[][], onCrossing: () => void): Ring {
  let turns = 0;
  const points = ring.map(([lon, lat], i): Ring[number] => {
    if (Math.abs(lat) > 90 || Math.abs(lon) > 540)
      throw new Fault(
        `${lon}, ${lat} is no longitude and latitude. Save it in WGS 84 (EPSG:4326), with longitude first`,
      );
    const step = lon - (ring[i - 1]?.[0] ?? lon);
    // An edge from -180 to 180 goes round the globe.
    if (Math.abs(step) > LONG_EDGE_DEG.ambiguous && Math.abs(step) < 360) {
      if (Math.abs(step) <= LONG_EDGE_DEG.crossing)
        throw new Fault(
          `the edge that ends at ${lon}, ${lat} could go either way round the globe. Add a point along it`,
        );
      turns -= Math.sign(step);
      onCrossing();
    }
    return [lon + 360 * turns, lat];
  });
  if (Math.abs(points[0][0] - points[points.length - 1][0]) > LONG_EDGE_DEG.ambiguous)
    throw new Fault(
      'a ring goes round the globe, or is not closed. Close it, along the date line if it holds a pole',
    );
  return points;
}

function polygonsOf(geometry: unknown, onCrossing: () => void): Ring[][] {
  const { type, coordinates, geometries } = objectOf(geometry);
  if (geometries) return geometries.flatMap((one) => polygonsOf(one, onCrossing));
  if (type !== 'Polygon' && type !== 'MultiPolygon')
    throw new Fault(
      `it is a ${type.slice(0, 40)}, and not a polygon. For points, give a table with --points`,
    );
  const { data } = z.array(RINGS).safeParse(type === 'Polygon' ? [coordinates] : coordinates);
  if (!data)
    throw new Fault(
      'its coordinates are not rings of longitudes and latitudes. Save it again as GeoJSON',
    );
  return data.map((rings) => rings.map((ring) => unwrapped(ring, onCrossing)));
}

export async function readRegions(path: string, say: (message: string) => void): Promise<Region[]> {
  let where = '';
  try {
    if ((await stat(path)).size > MOST_BYTES)
      throw new Fault('it is over the limit of 100 MB. Simplify its outlines');
    const root = objectOf(JSON.parse(decodeUnicode(await readFile(path))));
    const features = root.features ?? [root];
    if (features.length === 0) throw new Fault('it has no feature. Give one or more polygons');
    return features.map((value, i) => {
      where = `feature ${i + 1}: `;
      const { type, id, properties, geometry } = objectOf(value);
      const labels = Object.entries(properties ?? {})
        .filter(([key]) => key.toLowerCase() === 'name')
        .map(([, label]) => label);
      const name = String(
        [...labels, id, properties?.id].find(
          (label) => typeof label === 'string' || typeof label === 'number',
        ) ?? i + 1,
      );
      const onCrossing = () => say(`${path}: ${name} is taken to cross the date line`);
      return { name, polygons: polygonsOf(type === 'Feature' ? geometry : value, onCrossing) };
    });
  } catch (error) {
    if (error instanceof Fault) throw new InputError(`${path}: ${where}${error.message}.`);
    if (error instanceof SyntaxError)
      throw new InputError(`${path}: it is not JSON. Save the regions as GeoJSON.`);
    if (codeOf(error))
      throw new InputError(`${path}: it cannot be read (${codeOf(error) ?? ''}). Check --regions.`);
    throw error;
  }
}
