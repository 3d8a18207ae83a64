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

const haversine = (degrees: number) => Math.sin((degrees * RADIANS) / 2) ** 2;
const toKm = (h: number) => 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, h)));

export function distanceKm(lat: number, lon: number, otherLat: number, otherLon: number): number {
  return toKm(
    haversine(lat - otherLat) +
      Math.cos(lat * RADIANS) * Math.cos(otherLat * RADIANS) * haversine(lon - otherLon),
  );
}

function blockAt(positions: Positions, top: number, left: number, size: number): Block {
  const { lat, lon, lines, pixels } = positions;
  let [south, north, west, east] = [Infinity, -Infinity, Infinity, -Infinity];
  const children: Block[] = [];
  if (size > LEAF_PIXELS) {
    for (let line = top; line < Math.min(lines, top + size); line += size / 2) {
      for (let pixel = left; pixel < Math.min(pixels, left + size); pixel += size / 2)
        children.push(blockAt(positions, line, pixel, size / 2));
    }
    south = Math.min(...children.map((child) => child.south));
    north = Math.max(...children.map((child) => child.north));
    west = Math.min(...children.map((child) => child.west));
    east = Math.max(...children.map((child) => child.east));
  } else {
    for (let line = top; line < Math.min(lines, top + size); line++) {
      for (
        let i = line * pixels + left, end = line * pixels + Math.min(pixels, left + size);
        i < end;
        i++
      ) {
        if (Number.isNaN(lon[i])) continue;
        if (lat[i] < south) south = lat[i];
        if (lat[i] > north) north = lat[i];
        if (lon[i] < west) west = lon[i];
        if (lon[i] > east) east = lon[i];
      }
    }
  }
  const narrowest = Math.cos(Math.max(-south, north) * RADIANS);
  return {
    south,
    north,
    west,
    east,
    narrowest,
    top,
    left,
    children: children.filter((child) => child.south <= child.north),
  };
}

/** No pixel of the block is nearer than this. One across the date line spans every longitude, which is loose but true. */
function leastHaversine(
  { south, north, west, east, narrowest }: Block,
  lat: number,
  lon: number,
  cosLat: number,
): number {
  const up = Math.max(0, south - lat, lat - north);
  const across =
    lon >= west && lon <= east ? 0 : Math.min((west - lon + 360) % 360, (lon - east + 360) % 360);
  return (up && haversine(up)) + (across && cosLat * narrowest * haversine(across));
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
  return (lat, lon) => {
    const cosLat = Math.cos(lat * RADIANS);
    let [nearest, least, reachDeg] = [-1, haversine(FARTHEST_KM / EARTH_RADIUS_KM / RADIANS), 180];
    const visit = ({ children, top, left }: Block) => {
      const ranked = children
        .map((child) => ({ child, bound: leastHaversine(child, lat, lon, cosLat) }))
        .sort((a, b) => a.bound - b.bound);
      for (const { child, bound } of ranked) if (bound <= least) visit(child);
      if (children.length > 0) return;
      for (let line = top; line < Math.min(lines, top + LEAF_PIXELS); line++) {
        for (
          let i = line * pixels + left, end = line * pixels + Math.min(pixels, left + LEAF_PIXELS);
          i < end;
          i++
        ) {
          const up = Math.abs(lat - positions.lat[i]);
          if (up > reachDeg) continue;
          const h =
            haversine(up) +
            cosLat * Math.cos(positions.lat[i] * RADIANS) * haversine(lon - positions.lon[i]);
          if (!(h < least || (h === least && i < nearest))) continue;
          nearest = i;
          least = h;
          reachDeg = (1.000001 * toKm(h)) / EARTH_RADIUS_KM / RADIANS;
        }
      }
    };
    visit(root);
    return nearest;
  };
}
