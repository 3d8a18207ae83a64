import { readDependencyFile } from '@nearblue/assets';
import type { Bbox } from '@nearblue/grid';
import { geoArea, geoEquirectangular, geoPath } from 'd3-geo';
import type { Position } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { renderSvg } from './svg';

type Polygon = Position[][];

const loaded = new Map<string, Polygon[]>();

function landPolygons(scale: '50m' | '10m'): Polygon[] {
  let polygons = loaded.get(scale);
  if (!polygons) {
    const topology = JSON.parse(
      readDependencyFile(`world-atlas/land-${scale}.json`).toString(),
    ) as Topology<{ land: GeometryCollection }>;
    polygons = feature(topology, topology.objects.land).features.flatMap(({ geometry }) =>
      geometry.type === 'MultiPolygon' ? geometry.coordinates : [],
    );
    loaded.set(scale, polygons);
  }
  return polygons;
}

function traceLand([west, south, east, north]: Bbox, width: number): string {
  // No land is more than 30 degrees from its coast, so this keeps a continent that surrounds the box.
  const isNear = ([lon, lat]: Position) =>
    lat > south - 30 && lat < north + 30 && (lon - west + 750) % 360 < east - west + 60;
  const coordinates = landPolygons(east - west > 40 ? '50m' : '10m')
    .filter(([outline]) => outline.some(isNear))
    // A few islets are wound the wrong way, which on a sphere makes them everything but the islet.
    .filter((polygon) => geoArea({ type: 'Polygon', coordinates: polygon }) < 2 * Math.PI);
  const perDegree = width / (east - west);
  const margin = 4;
  const projection = geoEquirectangular()
    .rotate([-(west + east) / 2, 0])
    .scale((perDegree * 180) / Math.PI)
    .translate([width / 2, north * perDegree])
    .clipExtent([
      [-margin, -margin],
      [width + margin, (north - south) * perDegree + margin],
    ]);
  return geoPath(projection).digits(1)({ type: 'MultiPolygon', coordinates }) ?? '';
}

let latest: { view: string; path: string } | undefined;

/** Natural Earth's land within a box, as an SVG path on a picture `width` pixels wide. */
export function landPath(bounds: Bbox, width: number): string {
  // The products of a period mostly have one view.
  const view = String([...bounds, width]);
  if (latest?.view !== view) latest = { view, path: traceLand(bounds, width) };
  return latest.path;
}

async function drawLandMask(rows: number): Promise<Uint8Array> {
  const path = landPath([-180, -90, 180, 90], 2 * rows);
  const rgba = await renderSvg(2 * rows, rows, `<path d="${path}"/>`, 'rgba');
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
