// Tiles come as numbers and are coloured here, so that a new range or a difference asks for nothing new.
import type { Cells } from '@nearblue/jobs/api';
import { request, withParams } from '../api';
import { difference, type Side, type Subject } from './subject';

export interface TileIndex {
  level: number;
  row: number;
  column: number;
}

/** Each is up to 2 MB. The browser's own cache holds more, packed. */
const KEPT_TILES = 32;
const kept = new Map<string, Promise<Float32Array>>();

function fetchTile(
  { product, layer }: Side,
  tile: TileIndex,
  cells?: Cells,
): Promise<Float32Array> {
  const path = withParams(`${product.route.path}/tile`, {
    ...{ ...product.route.params, variable: layer.name, cells: layer.flags && cells },
    ...{ ...tile, stamp: product.tiles.stamp },
  });
  const values =
    kept.get(path) ?? request(path).then(async (got) => new Float32Array(await got.arrayBuffer()));
  values.catch(() => kept.delete(path));
  kept.delete(path);
  kept.set(path, values);
  for (const oldest of kept.keys()) if (kept.size > KEPT_TILES) kept.delete(oldest);
  return values;
}

export async function tileOf(subject: Subject, tile: TileIndex): Promise<Float32Array> {
  const { other, percent } = subject;
  const cells = subject.flagged === 'hide' ? 'good' : undefined;
  const [own, others] = await Promise.all([
    fetchTile(subject, tile, cells),
    other && fetchTile(other, tile, cells),
  ]);
  return others ? own.map((value, i) => difference(value, others[i], percent)) : own;
}

/** For each side that has flags, a tile with a value where any cell of a pixel is flagged. */
export const marksOf = (subject: Subject, tile: TileIndex) =>
  Promise.all(
    [subject, subject.other ?? []]
      .flat()
      .filter(({ layer }) => subject.flagged === 'mark' && layer.flags)
      .map((side) => fetchTile(side, tile, 'flagged')),
  );

/** Changes exactly when the picture does. */
export const idOf = ({ other, percent, flagged, ...own }: Subject) =>
  [own, other ?? []]
    .flat()
    .map(({ product, layer }) =>
      [product.path, product.key, product.tiles.stamp, layer.name, flagged].join(),
    )
    .join(percent ? ' % ' : ' - ');

/** The 1st and 99th percentiles of the whole map at its coarsest, as the quick-look takes them. */
export async function rangeOf(subject: Subject): Promise<[number, number] | null> {
  const whole = await tileOf(subject, { level: subject.product.tiles.topLevel, row: 0, column: 0 });
  const sorted = whole.filter(Number.isFinite).sort();
  const at = (share: number) => sorted[Math.round(share * (sorted.length - 1))];
  return sorted.length > 0 ? [at(0.01), at(0.99)] : null;
}
