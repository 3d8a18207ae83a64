import { readDependencyFile } from '@nearblue/assets';
import type { Bbox } from '@nearblue/grid';
import { geoEquirectangular, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { renderSvg } from './svg';

/** Natural Earth's land within a box, as an SVG path on a picture `width` pixels wide. */
export function landPath([west, south, east, north]: Bbox, width: number): string {
  const scale = east - west > 40 ? '50m' : '10m';
  const topology = JSON.parse(
    readDependencyFile(`world-atlas/countries-${scale}.json`).toString(),
  ) as Topology<{ land: GeometryCollection }>;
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
  return geoPath(projection).digits(1)(feature(topology, topology.objects.land)) ?? '';
}

/** 1 for each land cell of a global grid, north to south. */
export async function landMask(rows: number): Promise<Uint8Array> {
  const path = landPath([-180, -90, 180, 90], 2 * rows);
  const rgba = await renderSvg(2 * rows, rows, `<path d="${path}"/>`, 'rgba');
  const mask = new Uint8Array(2 * rows * rows);
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = rgba[4 * cell + 3] >> 7;
  return mask;
}
