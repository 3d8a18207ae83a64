// A day's pixels with the standard values over their footprints, in memory that does not grow with the day.
import { joinRows, keepRows, pickRows } from '@nearblue/store/fields';
import { GLOBAL_ROWS, type MapGrid } from '@nearblue/core/grid';
import { pixelsOf, type StoredBlock } from '@nearblue/satellite/orbits';
import type { Day } from '@nearblue/core/periods';
import type { Pairs } from '@nearblue/product';
import { momentsOf, pooled, type Moments } from '@nearblue/science/statistics';
import type { Store } from '@nearblue/store';
import { seededRandom } from '@nearblue/science/synthesis';
import type { Dataset } from '@nearblue/zarr';
import { collocate, type Maps } from './footprints';

export interface Pairing {
  day: Day;
  blocks: readonly StoredBlock[];
  variables: readonly string[];
  /** On one grid. */
  daily?: Dataset;
  eightDay?: Dataset;
}

export interface Paired {
  /** Of the spectra of every pixel that has standard values. */
  moments?: Moments;
  /** A random sample of them, in random order. */
  sample?: Pairs;
}

const MOST_PAIRS_A_DAY = 100_000;
const ROWS_AT_ONCE = 512;

type Drawn = Pairs & Record<'draw', Float32Array>;

function firstDrawn(parts: readonly Drawn[]): Drawn {
  const all = joinRows(parts);
  const order = new Uint32Array(all.draw.keys()).sort((a, b) => all.draw[a] - all.draw[b] || a - b);
  return pickRows(all, order.subarray(0, MOST_PAIRS_A_DAY));
}

/** Each run of the grid's rows that has pixels, with a window wide enough for their footprints. */
function* zonesOf(grid: MapGrid, blocks: readonly StoredBlock[]) {
  const rows = GLOBAL_ROWS[grid.resolution];
  const tallestDeg = blocks.reduce((most, block) => Math.max(most, block.tallestDeg), 0);
  const margin = Math.ceil((tallestDeg * rows) / 180);
  for (let top = grid.top; top < grid.top + grid.height; top += ROWS_AT_ONCE) {
    const [north, south] = [top, top + ROWS_AT_ONCE].map((row) => 90 - (180 * row) / rows);
    if (!blocks.some((block) => block.north >= south && block.south <= north)) continue;
    const height = Math.min(ROWS_AT_ONCE, grid.top + grid.height - top) + 2 * margin;
    yield { north, south, window: { ...grid, rows, top: top - margin, height } };
  }
}

export async function pairDay(store: Store, pairing: Pairing): Promise<Paired> {
  const { day, blocks, variables, daily, eightDay } = pairing;
  const grid = (daily ?? eightDay)?.grid;
  const { uniform } = seededRandom(day);
  let moments: Moments | undefined;
  let [parts, held] = [[] as Drawn[], 0];
  for (const { window, ...zone } of grid ? zonesOf(grid, blocks) : []) {
    const choices: (Maps | undefined)[] = [];
    for (const maps of [daily, eightDay]) {
      const values = maps && (await Promise.all(variables.map((name) => maps.read(name, window))));
      choices.push(values && { ...window, values });
    }
    for await (const near of pixelsOf(store, pairing, zone)) {
      const pixels = keepRows(near, (i) => near.lat[i] <= zone.north && near.lat[i] > zone.south);
      const { means, chosen } = collocate(pixels, variables.length, choices);
      const columns = {
        targets: means,
        daily: chosen.map((c) => 1 - c),
        draw: chosen.map(uniform),
      };
      const pairs = keepRows({ ...pixels, ...columns }, (i) => chosen[i] >= 0);
      if (pairs.lat.length === 0) continue;
      moments = pooled(moments, momentsOf(pairs.spectra));
      held += pairs.lat.length;
      parts.push(pairs);
      if (held > 2 * MOST_PAIRS_A_DAY) [parts, held] = [[firstDrawn(parts)], MOST_PAIRS_A_DAY];
    }
  }
  return { moments, sample: moments && firstDrawn(parts) };
}
