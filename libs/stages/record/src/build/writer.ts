// Writes some periods of one block of a cube. Its other periods keep what they hold.
import { tileSize } from '@nearblue/core/grid';
import type { MapVariable } from '@nearblue/jobs';
import { addAgreements } from '@nearblue/science/merging';
import { asAbsent, recording, updateBackedUp, type Checksums, type Store } from '@nearblue/store';
import { emptyChunk, encodeChunk, holdsData, round, type TileValues } from '@nearblue/zarr';
import { blockKey, chunksOf, readBlock, zarrOf, type Block, type Cube } from '../cube';
import { nameOfChunk, openCube } from '../reading';
import { BLOCK_LENGTH } from '../spec';

export interface BlockWork extends Cube {
  block: number;
  /** The key of each of its periods, and the places of those that are to be written. */
  periods: string[];
  changed: number[];
}

/** What one task wrote. `agreements` has those of the changed periods, in their order. */
export type BlockPart = Pick<Block, 'checksums' | 'agreements'>;

const keepsSome = ({ periods, changed }: BlockWork) => changed.length < periods.length;

/** Until it is finished, a run that finds it so writes all of it. */
export const beginBlock = (store: Store, work: BlockWork) =>
  updateBackedUp<Block>(store, blockKey(work, work.block), (before) => ({
    periods: [],
    checksums: {},
    ...before,
    unfinished: true,
  }));

export function openBlockWriter(store: Store, work: BlockWork) {
  const { folder, version, block, changed } = work;
  const [checksums, size] = [{} as Checksums, tileSize(chunksOf(version.grid))];
  const [noting, before] = [recording(store, zarrOf(folder), checksums), openCube(store, work)];
  return {
    checksums,
    /** `fill` is given each changed period's part of the chunk, empty. */
    async write(
      variable: MapVariable,
      tile: number,
      fill: (layer: TileValues, period: number) => void,
    ): Promise<void> {
      const kept = keepsSome(work) ? await before.read(variable, block, tile) : undefined;
      const values = kept ?? emptyChunk(variable, BLOCK_LENGTH * size);
      for (const period of changed) {
        const layer = values.subarray(period * size, (period + 1) * size);
        if (kept) layer.fill(variable.fill ?? NaN);
        fill(layer, period);
        if (layer instanceof Float32Array) round(layer, variable.attributes.units);
      }
      const key = `${zarrOf(folder)}/${nameOfChunk(work, variable.name, block, tile)}`;
      if (holdsData(values, variable))
        await noting.put(key, await encodeChunk(values, variable.type));
      else if (await store.has(key)) await store.remove(key);
    },
  };
}

export async function finishBlock(
  store: Store,
  work: BlockWork,
  parts: readonly BlockPart[],
): Promise<void> {
  const checksums: Checksums = {};
  for (const part of parts) Object.assign(checksums, part.checksums);
  await store.flush?.(Object.keys(checksums).map((name) => `${zarrOf(work.folder)}/${name}`));
  const before = keepsSome(work)
    ? await readBlock(store, work, work.block).catch(asAbsent(store))
    : undefined;
  const agreements =
    parts[0].agreements &&
    work.periods.map((_, period) => {
      const at = work.changed.indexOf(period);
      return at < 0
        ? (before?.agreements?.[period] ?? [])
        : addAgreements(parts.map((part) => part.agreements?.[at] ?? []));
    });
  await updateBackedUp<Block>(store, blockKey(work, work.block), () => ({
    periods: work.periods,
    checksums,
    agreements,
  }));
}
