import { readDependencyFile } from '@nearblue/core/assets';
import { geoArea, geoEquirectangular, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import type { MultiPolygon, Topology } from 'topojson-specification';
import { renderSvg } from './svg';

export type LandScale = '50m' | '10m';
export type Land = Topology<{ land: { type: 'GeometryCollection'; geometries: MultiPolygon[] } }>;

/** Natural Earth's land, as one geometry. */
export const readLand = (scale: LandScale) =>
  JSON.parse(readDependencyFile(`world-atlas/land-${scale}.json`).toString()) as Land;

function traceGlobe(rows: number): string {
  const land = readLand('50m');
  const { geometry } = feature(land, land.objects.land.geometries[0]);
  // A few islets are wound the wrong way, which on a sphere makes them everything but the islet.
  const coordinates = geometry.coordinates.filter(
    (polygon) => geoArea({ type: 'Polygon', coordinates: polygon }) < 2 * Math.PI,
  );
  const perDegree = rows / 180;
  const projection = geoEquirectangular()
    .scale((perDegree * 180) / Math.PI)
    .translate([rows, 90 * perDegree]);
  return geoPath(projection).digits(1)({ type: 'MultiPolygon', coordinates }) ?? '';
}

async function drawLandMask(rows: number): Promise<Uint8Array> {
  const rgba = await renderSvg(2 * rows, rows, `<path d="${traceGlobe(rows)}"/>`);
  const mask = new Uint8Array(2 * rows * rows);
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = rgba[4 * cell + 3] >> 7;
  return mask;
}

const masks = new Map<number, Promise<Uint8Array>>();

/** 1 for each land cell of a global grid, north to south. Every caller gets the same array. */
export function landMask(rows: number): Promise<Uint8Array> {
  const mask = masks.get(rows) ?? drawLandMask(rows);
  masks.set(rows, mask);
  return mask;
}
