// Scenes and batches are both stored as a folder of pieces, each of one tile, and an index that is
// written last. A folder with an index is finished work.
import { StalePlanError } from '@nearblue/core/errors';
import { identityOf, type Recipe, type Scene } from '@nearblue/jobs';
import { rowsOfTiles, tileSize } from '@nearblue/core/grid';
import type { Scratch } from '@nearblue/science/kernels';
import { getRecord, keyOf, putRecord, type Store } from '@nearblue/store';
import { decodeSamples, encodeSamples } from './samples-file';
import type { Sums } from './sums';
import { decodeSums, encodeSums } from './sums-file';
import { TileSums, type Contents } from './tile-sums';

export const SCENES = 'scenes';
export const BATCHES = 'sums';

const PIECES_AHEAD = 3;

export type Piece = [tile: number, part: number];

export interface StoredSums {
  folder: string;
  pieces: Piece[];
}

/**
 * What a scene's sums depend on: its files' identity, not their place. Undeclared fill is part of it
 * because a store may hold sums of the same files that took it for data.
 */
export const sceneIdentity = ({ files, longitudes, undeclaredFill }: Scene) => ({
  sha256: files.map(identityOf),
  steps: files.some(({ step }) => step !== undefined) ? files.map(({ step }) => step) : undefined,
  longitudes,
  undeclaredFill,
});
export const sceneFolder = (recipe: Recipe, scene: Scene) =>
  `${SCENES}/${keyOf({ recipe, scene: sceneIdentity(scene) })}`;
export const batchFolder = ({ key }: { key: string }) => `${BATCHES}/${key}`;

export const indexKey = (folder: string) => `${folder}/index.json`;
const pieceKey = (folder: string, piece: Piece) => `${folder}/${piece.join('-')}.sums`;

export const isStored = (store: Store, folder: string) => store.has(indexKey(folder));
export const putIndex = (store: Store, { folder, pieces }: StoredSums) =>
  putRecord(store, indexKey(folder), { pieces });
export const putPiece = (
  store: Store,
  folder: string,
  piece: Piece,
  contents: Contents,
  scratch?: Scratch,
) =>
  store.put(
    pieceKey(folder, piece),
    Array.isArray(contents) ? encodeSamples(contents, scratch) : encodeSums(contents),
  );

export async function removeStored(store: Store, folder: string): Promise<void> {
  await store.remove(indexKey(folder));
  await store.remove(folder);
}

export async function openStored(store: Store, folders: readonly string[]): Promise<StoredSums[]> {
  const stored: StoredSums[] = [];
  for (const folder of folders) {
    const index = await getRecord<{ pieces: Piece[] }>(store, indexKey(folder));
    if (!index) throw new StalePlanError(`${store.locate(folder)} was removed during the run`);
    stored.push({ folder, pieces: index.pieces });
  }
  return stored;
}

/** A tile's pieces in order, each asked for ahead of its turn, so that reading and adding overlap. */
async function* piecesOf(store: Store, stored: readonly StoredSums[], tile: number) {
  const wanted = stored.flatMap(({ folder, pieces }) =>
    pieces.filter(([of]) => of === tile).map((piece) => ({ folder, key: pieceKey(folder, piece) })),
  );
  const ask = ({ key }: { key: string }) => {
    const reading = store.get(key);
    // A failure is thrown in its turn.
    reading.catch(() => undefined);
    return reading;
  };
  const readings = wanted.slice(0, PIECES_AHEAD).map(ask);
  for (const [i, piece] of wanted.entries()) {
    const bytes = await readings.shift();
    if (i + PIECES_AHEAD < wanted.length) readings.push(ask(wanted[i + PIECES_AHEAD]));
    yield { ...piece, bytes };
  }
}

/**
 * A function that adds up one tile of stored sums, in the order given. It gives nothing if none of
 * them has data there. Its sums last until its next call.
 */
export function storedTileAdder(store: Store, { tiling, variables }: Recipe) {
  const size = tileSize(tiling);
  let room: TileSums | undefined;
  return async (stored: readonly StoredSums[], tile: number): Promise<Sums | undefined> => {
    let total: TileSums | undefined;
    for await (const { folder, key, bytes } of piecesOf(store, stored, tile)) {
      const contents =
        bytes && (decodeSamples(bytes, size, variables.length) ?? (await decodeSums(bytes)));
      if (!contents) {
        await removeStored(store, folder);
        throw new StalePlanError(`${store.locate(key)} is missing or damaged`);
      }
      total ??= room = room?.clear() ?? new TileSums(size, variables.length);
      total.add(contents);
    }
    return total?.view();
  };
}

export function rowsWithData(stored: readonly StoredSums[], { tiling }: Recipe): number[] {
  return rowsOfTiles(
    tiling,
    stored.flatMap(({ pieces }) => pieces.map(([tile]) => tile)),
  );
}
