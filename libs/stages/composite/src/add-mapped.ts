import {
  tileSize,
  tileWindow,
  type AxisLinks,
  type Link,
  type Tiling,
  type Window,
} from '@nearblue/core/grid';
import type { Field } from '@nearblue/satellite/netcdf';
import {
  addPacked,
  addPixels,
  addSinglePixels,
  emptySums,
  keepValid,
  packSums,
  weighScene,
  type Pixels,
  type Sums,
} from './sums';

/** The mapped files of one span, opened. */
export interface MappedScene {
  links: { rows: AxisLinks; columns: AxisLinks };
  /** Whether reading one band means reading all 172. */
  cube: boolean;
  read(window: Window): Field[];
}

/** A stretch of a file's axis, with its links counted from the stretch's start and the tile's. */
interface Stretch {
  start: number;
  length: number;
  links: Link[];
}

/** The links into part of the map, in stretches that bound how much is read at once. */
function stretchesFor(
  { links }: AxisLinks,
  from: number,
  length: number,
  longest: number,
): Stretch[] {
  const groups = new Map<number, Link[]>();
  for (const link of links.filter(({ target }) => target >= from && target < from + length)) {
    const block = Math.floor(link.source / longest);
    const group = groups.get(block) ?? [];
    groups.set(block, group);
    group.push(link);
  }
  return [...groups.values()].map((group) => {
    const sources = group.map(({ source }) => source);
    const start = Math.min(...sources);
    const relative = group.map(({ source, target }) => ({
      source: source - start,
      target: target - from,
    }));
    return { start, length: Math.max(...sources) - start + 1, links: relative };
  });
}

function pixelsOf(rows: Stretch, columns: Stretch, tileWidth: number): Pixels {
  const count = rows.links.length * columns.links.length;
  const [indices, slots] = [new Uint32Array(count), new Uint32Array(count)];
  let i = 0;
  for (const row of rows.links) {
    for (const column of columns.links) {
      indices[i] = row.source * columns.length + column.source;
      slots[i++] = row.target * tileWidth + column.target;
    }
  }
  return { indices, slots };
}

/**
 * Adds one tile of a mapped scene. Mapped files carry no weights, so a cell counts as one pixel.
 * On a coarser map, a file's cells are weighted as a granule's pixels are in a bin.
 */
export function addMapped(
  into: () => Sums,
  scene: MappedScene,
  tiling: Tiling,
  tile: number,
): void {
  const { top, left, height, width } = tileWindow(tiling, tile);
  const { links } = scene;
  const averages = links.rows.averages || links.columns.averages;
  let gathered: Sums | undefined;
  for (const rows of stretchesFor(links.rows, top, height, scene.cube ? 64 : 512)) {
    for (const columns of stretchesFor(links.columns, left, width, 1024)) {
      const fields = scene.read({
        top: rows.start,
        left: columns.start,
        height: rows.length,
        width: columns.length,
      });
      const pixels = keepValid(pixelsOf(rows, columns, tiling.tileWidth), fields);
      if (fields.length === 0 || pixels.slots.length === 0) continue;
      if (averages)
        addPixels((gathered ??= emptySums(tileSize(tiling), fields.length)), pixels, fields);
      else addSinglePixels(into(), pixels, fields);
    }
  }
  if (gathered) {
    weighScene(gathered);
    addPacked(into(), packSums(gathered));
  }
}
