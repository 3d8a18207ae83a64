import { GLOBAL_ROWS } from '@nearblue/core/grid';
import { landMask } from '@nearblue/reports/maps';
import { outlineAt, type Footprints } from '@nearblue/matchup';

const ROWS = GLOBAL_ROWS['4km'];
const POINTS_A_SIDE = 5;

/** The share of each footprint that is sea, from 25 points in it and Natural Earth's coasts. NaN where it has no outline. */
export async function waterShares(footprints: Footprints): Promise<Float32Array> {
  const land = await landMask(ROWS);
  return footprints.cornerLat[0].map((_, pixel) => {
    const outline = outlineAt(footprints, pixel, ROWS);
    if (!outline) return NaN;
    const [ax, ay, bx, by, cx, cy, dx, dy] = outline;
    let sea = 0;
    for (let i = 0.5; i < POINTS_A_SIDE; i++) {
      for (let j = 0.5; j < POINTS_A_SIDE; j++) {
        const [u, v] = [i / POINTS_A_SIDE, j / POINTS_A_SIDE];
        const x = (ax + u * (bx - ax)) * (1 - v) + (dx + u * (cx - dx)) * v;
        const y = (ay + u * (by - ay)) * (1 - v) + (dy + u * (cy - dy)) * v;
        if (!land[Math.floor(y) * 2 * ROWS + (Math.floor(x) % (2 * ROWS))]) sea++;
      }
    }
    return sea / POINTS_A_SIDE ** 2;
  });
}
