// Tiles come as numbers and are coloured here, so that a new range or a difference asks for nothing new.
import type { MapProduct } from '@nearblue/jobs/api';
import { request, withParams } from '../api';
import { placeOf } from './address';
import { difference, type Side, type Subject } from './subject';

export interface TileIndex {
  level: number;
  row: number;
  column: number;
}

/** Each is up to 2 MB. The browser's own cache holds more, packed. */
const KEPT_TILES = 32;
const kept = new Map<string, Promise<Float32Array>>();

export const versionOf = (product: MapProduct) => ({ ...placeOf(product), version: product.key });

function fetchTile({ product, layer }: Side, tile: TileIndex): Promise<Float32Array> {
  const path = withParams('/maps/tile', {
    ...{ ...versionOf(product), variable: layer.name },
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
  const [own, others] = await Promise.all([
    fetchTile(subject, tile),
    other && fetchTile(other, tile),
  ]);
  return others ? own.map((value, i) => difference(value, others[i], percent)) : own;
}

/** Changes exactly when the numbers do. */
export const idOf = ({ other, percent, ...own }: Subject) =>
  [own, other ?? []]
    .flat()
    .map(({ product, layer }) => `${product.path} ${product.tiles.stamp} ${layer.name}`)
    .join(percent ? ' % ' : ' - ');

/** The 1st and 99th percentiles of the whole map at its coarsest, as the quick-look takes them. */
export async function rangeOf(subject: Subject): Promise<[number, number] | null> {
  const whole = await tileOf(subject, { level: subject.product.tiles.topLevel, row: 0, column: 0 });
  const sorted = whole.filter(Number.isFinite).sort();
  const at = (share: number) => sorted[Math.round(share * (sorted.length - 1))];
  return sorted.length > 0 ? [at(0.01), at(0.99)] : null;
}
