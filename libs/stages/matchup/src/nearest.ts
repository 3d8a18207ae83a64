// The pixel nearest to a place, on the sphere. Blocks of pixels nest like a quadtree, and each knows
// its bounds, so a search reads a few hundred pixels however large the swath.
const RADIANS = Math.PI / 180;
const EARTH_RADIUS_KM = 6371.0088;
const LEAF_PIXELS = 8;
/** No pixel is this large. */
const FARTHEST_KM = 150;

export interface Positions {
  lat: ArrayLike<number>;
  /** From -180 to 180, and NaN where a pixel has no position. */
  lon: ArrayLike<number>;
  lines: number;
  pixels: number;
}

interface Block {
  south: number;
  north: number;
  west: number;
  east: number;
  /** The least cosine of its latitudes. */
  narrowest: number;
  children: Block[];
  top: number;
  left: number;
}

/** A place, and the nearest pixel so far with the haversine of its distance. */
interface Search {
  lat: number;
  lon: number;
  cosLat: number;
  nearest: number;
  least: number;
}

const haversine = (degrees: number) => Math.sin((degrees * RADIANS) / 2) ** 2;
const toKm = (h: number) => 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, h)));

export function distanceKm(lat: number, lon: number, otherLat: number, otherLon: number): number {
  return toKm(
    haversine(lat - otherLat) +
      Math.cos(lat * RADIANS) * Math.cos(otherLat * RADIANS) * haversine(lon - otherLon),
  );
}

function widen(block: Block, south: number, north: number, west: number, east: number): void {
  if (south < block.south) block.south = south;
  if (north > block.north) block.north = north;
  if (west < block.west) block.west = west;
  if (east > block.east) block.east = east;
}

function blockAt(positions: Positions, top: number, left: number, size: number): Block {
  const { lat, lon, lines, pixels } = positions;
  const block: Block = {
    south: Infinity,
    north: -Infinity,
    west: Infinity,
    east: -Infinity,
    narrowest: NaN,
    top,
    left,
    children: [],
  };
  const step = size > LEAF_PIXELS ? size / 2 : 1;
  const bottom = Math.min(lines, top + size);
  const right = Math.min(pixels, left + size);
  for (let line = top; line < bottom; line += step) {
    for (let pixel = left; pixel < right; pixel += step) {
      const i = line * pixels + pixel;
      const child = step > 1 ? blockAt(positions, line, pixel, step) : undefined;
      if (!child) {
        if (!Number.isNaN(lon[i])) widen(block, lat[i], lat[i], lon[i], lon[i]);
      } else if (child.south <= child.north) {
        widen(block, child.south, child.north, child.west, child.east);
        block.children.push(child);
      }
    }
  }
  block.narrowest = Math.cos(Math.max(-block.south, block.north) * RADIANS);
  return block;
}

/** Never more than the haversine, and for small angles all but equal to it, without the cost of a sine. */
function lowHaversine(degrees: number): number {
  const square = (degrees * RADIANS) ** 2;
  return (square / 4) * (1 - square / 12);
}

/** No pixel of the block is nearer than this. One across the date line spans every longitude, which is loose but true. */
function leastHaversine(
  { south, north, west, east, narrowest }: Block,
  { lat, lon, cosLat }: Search,
): number {
  const up = Math.max(0, south - lat, lat - north);
  const across =
    lon < west
      ? Math.min(west - lon, lon + 360 - east)
      : lon > east
        ? Math.min(lon - east, west + 360 - lon)
        : 0;
  return lowHaversine(up) + cosLat * narrowest * lowHaversine(across);
}

function searchLeaf(
  { lat, lon, lines, pixels }: Positions,
  { top, left, narrowest }: Block,
  search: Search,
): void {
  for (let line = top; line < Math.min(lines, top + LEAF_PIXELS); line++) {
    const end = line * pixels + Math.min(pixels, left + LEAF_PIXELS);
    for (let i = line * pixels + left; i < end; i++) {
      const up = search.lat - lat[i];
      const across = 180 - Math.abs(180 - Math.abs(search.lon - lon[i]));
      if (!(lowHaversine(up) + search.cosLat * narrowest * lowHaversine(across) <= search.least))
        continue;
      const h = haversine(up) + search.cosLat * Math.cos(lat[i] * RADIANS) * haversine(across);
      if (h > search.least || (h === search.least && i > search.nearest)) continue;
      search.nearest = i;
      search.least = h;
    }
  }
}

/** The likeliest child goes first, which puts most of the others out of reach. */
function searchBlock(positions: Positions, block: Block, search: Search): void {
  let first: Block | undefined;
  let least = Infinity;
  for (const child of block.children) {
    const bound = leastHaversine(child, search);
    if (bound >= least) continue;
    first = child;
    least = bound;
  }
  if (!first) searchLeaf(positions, block, search);
  else if (least <= search.least) searchBlock(positions, first, search);
  for (const child of block.children)
    if (child !== first && leastHaversine(child, search) <= search.least)
      searchBlock(positions, child, search);
}

/** Gives a function that finds the index of the nearest pixel, or -1 if none is near. */
export function nearestFinder(positions: Positions): (lat: number, lon: number) => number {
  const { lines, pixels } = positions;
  const root = blockAt(
    positions,
    0,
    0,
    2 ** Math.ceil(Math.log2(Math.max(lines, pixels, LEAF_PIXELS))),
  );
  const farthest = haversine(FARTHEST_KM / EARTH_RADIUS_KM / RADIANS);
  return (lat, lon) => {
    const search = { lat, lon, cosLat: Math.cos(lat * RADIANS), nearest: -1, least: farthest };
    searchBlock(positions, root, search);
    return search.nearest;
  };
}
