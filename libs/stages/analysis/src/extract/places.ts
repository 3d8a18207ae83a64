// Which cells of which tiles a place takes.
import {
  latitudes,
  longitudes,
  nearestCell,
  stepDeg,
  tilesAcross,
  type Tiling,
} from '@nearblue/core/grid';
import type { Region, Ring } from './geojson';

export interface Cell {
  tile: number;
  /** Its place in the tile. */
  cell: number;
}

function cellAt(tiling: Tiling, row: number, column: number): Cell {
  const { tileHeight, tileWidth } = tiling;
  return {
    tile: Math.floor(row / tileHeight) * tilesAcross(tiling) + Math.floor(column / tileWidth),
    cell: (row % tileHeight) * tileWidth + (column % tileWidth),
  };
}

/** A function that gives the nearest cell and its centre, or nothing off the map. */
export function cellFinder(tiling: Tiling) {
  const find = nearestCell(tiling.grid);
  return (lat: number, lon: number) => {
    const found = find(lat, lon);
    return found && { ...cellAt(tiling, found.row, found.column), lat: found.lat, lon: found.lon };
  };
}

/** Where a ring's edges, which are straight in longitude and latitude, cross a parallel. */
function crossingsOf(ring: Ring, lat: number): number[] {
  const crossings: number[] = [];
  for (let i = 0; i < ring.length; i++) {
    const [a, b] = [ring[i], ring[(i + 1) % ring.length]];
    if (a[1] > lat !== b[1] > lat)
      crossings.push(a[0] + ((lat - a[1]) * (b[0] - a[0])) / (b[1] - a[1]));
  }
  return crossings.sort((a, b) => a - b);
}

/** By tile, the cells whose centres lie within a region. */
export function cellsWithin(tiling: Tiling, { polygons }: Region): Map<number, number[]> {
  const [lats, lons, step] = [
    latitudes(tiling.grid),
    longitudes(tiling.grid),
    stepDeg(tiling.grid),
  ];
  const [found, inside, own] = [
    new Map<number, number[]>(),
    new Uint8Array(lons.length),
    new Uint8Array(lons.length),
  ];
  const firstFrom = (lon: number) => Math.max(0, Math.ceil((lon - lons[0]) / step));
  const outlined = polygons
    .filter((rings) => rings.length > 0)
    .map((rings) => {
      const heights = Float64Array.from(rings[0], ([, lat]) => lat).sort();
      return { rings, south: heights[0], north: heights[heights.length - 1] };
    });
  for (const [row, lat] of lats.entries()) {
    const near = outlined.filter(({ south, north }) => lat >= south && lat <= north);
    if (near.length === 0) continue;
    inside.fill(0);
    for (const { rings } of near) {
      own.fill(0);
      for (const [hole, ring] of rings.entries()) {
        const crossings = crossingsOf(ring, lat);
        for (let i = 0; i < crossings.length; i += 2)
          for (const turn of [-720, -360, 0, 360, 720])
            own.fill(
              Number(hole === 0),
              firstFrom(crossings[i] + turn),
              firstFrom(crossings[i + 1] + turn),
            );
      }
      for (let column = 0; column < own.length; column++) inside[column] |= own[column];
    }
    for (let column = inside.indexOf(1); column >= 0; column = inside.indexOf(1, column + 1)) {
      const { tile, cell } = cellAt(tiling, row, column);
      (found.get(tile) ?? found.set(tile, []).get(tile))?.push(cell);
    }
  }
  return found;
}
