// A cube's chunks, each checked against its block's list.
import { DamagedError } from '@nearblue/core/errors';
import { tilesAcross, tileSize } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import type { MapVariable } from '@nearblue/jobs';
import { damaged, getChecked, keyOf, missing, type Store } from '@nearblue/store';
import { chunkName, decodeChunk, KEY_ENCODINGS, type TileValues } from '@nearblue/zarr';
import {
  blockKey,
  chunksOf,
  metadataOf,
  readBlock,
  readVersions,
  zarrOf,
  type Block,
  type Cube,
} from './cube';
import { BLOCK_LENGTH, recordFolder, variableIn } from './spec';

/** Of a global record, each list has megabytes. */
const CHECKSUMS_KEPT = 2_000_000;

/** A tile is one of `chunksOf` the grid. */
export function nameOfChunk(
  { version }: Cube,
  variable: string,
  block: number,
  tile: number,
): string {
  const across = tilesAcross(chunksOf(version.grid));
  return chunkName(
    variable,
    [block, Math.floor(tile / across), tile % across],
    KEY_ENCODINGS[version.encoding],
  );
}

export async function requireBlock(store: Store, cube: Cube, block: number): Promise<Block> {
  const found = await readBlock(store, cube, block);
  if (!found) throw missing(store, blockKey(cube, block));
  return found;
}

/** While a block is unfinished, its chunks have only zstd's checksums. */
async function listedChunk(
  store: Store,
  key: string,
  name: string,
  { checksums, unfinished }: Block,
) {
  if (!Object.hasOwn(checksums, name)) return undefined;
  return getChecked(store, key, unfinished ? undefined : checksums[name]);
}

export function openCube(store: Store, cube: Cube) {
  const blocks = memo<Block>({
    most: CHECKSUMS_KEPT,
    weigh: ({ checksums }) => Object.keys(checksums).length,
  });
  const size = BLOCK_LENGTH * tileSize(chunksOf(cube.version.grid));
  async function bytes(name: string, block: number) {
    const [key, load] = [`${zarrOf(cube.folder)}/${name}`, () => requireBlock(store, cube, block)];
    return listedChunk(store, key, name, await blocks(String(block), load)).catch(
      async (error: unknown) => {
        if (!(error instanceof DamagedError)) throw error;
        // A run may have replaced the chunk since its list was read.
        return listedChunk(store, key, name, await load());
      },
    );
  }
  return {
    bytes,
    /** Nothing, where it holds no data. */
    async read(
      { name, type }: MapVariable,
      block: number,
      tile: number,
    ): Promise<TileValues | undefined> {
      const chunk = nameOfChunk(cube, name, block, tile);
      const frame = await bytes(chunk, block);
      return (
        frame &&
        decodeChunk(frame, type, size).catch(() => {
          throw damaged(store, `${zarrOf(cube.folder)}/${chunk}`, 'it cannot be decoded');
        })
      );
    },
  };
}

/** The store as a reader of Zarr should see it: one version stays in view, and its chunks are checked. */
export async function viewOf(store: Store, cube: Cube): Promise<Store> {
  const [metadata, { bytes }, prefix] = [
    await metadataOf(cube.version),
    openCube(store, cube),
    `${zarrOf(cube.folder)}/`,
  ];
  return {
    ...store,
    async get(key) {
      if (!key.startsWith(prefix)) return store.get(key);
      const name = key.slice(prefix.length);
      const block = /\/(?:c.)?(\d+).\d+.\d+$/.exec(name)?.[1];
      return metadata.get(name) ?? (block === undefined ? undefined : bytes(name, Number(block)));
    },
  };
}

/** The folders of a record's products, published or not. Variables come first, since a product may have one of the same name. */
export async function cubeFolders(store: Store, record: string): Promise<string[]> {
  const isProduct = (name: string) => Number(variableIn(name) === undefined);
  const names = (await store.folders(recordFolder(record))).sort(
    (a, b) => isProduct(a) - isProduct(b),
  );
  return names
    .filter((name) => !['inputs', 'offsets', 'trends'].includes(name))
    .map((name) => `${recordFolder(record)}/${name}`);
}

export async function publishedCubes(store: Store, record: string): Promise<Cube[]> {
  const cubes: Cube[] = [];
  for (const folder of await cubeFolders(store, record)) {
    const versions = await readVersions(store, folder);
    if (versions) cubes.push({ folder, version: versions.current });
  }
  return cubes;
}

/** A hash of all that a record's products hold. Its trends are stored under it. */
export const publishedContent = (cubes: readonly Cube[]) =>
  keyOf(cubes.map(({ version }) => version.content));
export const trendsFolders = (record: string) => `${recordFolder(record)}/trends`;
