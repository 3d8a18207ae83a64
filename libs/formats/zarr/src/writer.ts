import type { Tiling } from '@nearblue/core/grid';
import { versionFolder, zarrFolder, type Output, type Written } from '@nearblue/jobs';
import { recording, type Store } from '@nearblue/store';
import type { TileValues } from './chunks';
import { openMapArray, type MapArray } from './dataset';

export interface TileWriter {
  write(variable: string, tile: number, values: TileValues): Promise<void>;
  /** What it has written so far, for the check before publication. */
  written: Written;
}

function countValues(values: TileValues): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) count++;
  return count;
}

/** Opens one variable of an output by name. */
export function openOutputArray(
  store: Store,
  output: Pick<Output, 'product' | 'folder' | 'key' | 'variables'>,
  tiling: Tiling,
  name: string,
): MapArray {
  const variable = output.variables.find((candidate) => candidate.name === name);
  if (!variable) throw new Error(`${output.product} has no variable ${name}`);
  return openMapArray(store, zarrFolder(output), tiling, variable);
}

export function openTileWriter(store: Store, output: Output): TileWriter {
  const written: Written = { checksums: {}, cells: 0 };
  const noting = recording(store, versionFolder(output), written.checksums);
  return {
    written,
    async write(name, tile, values) {
      await openOutputArray(noting, output, output.tiling, name).write(tile, values);
      if (name === output.picture.variable) written.cells += countValues(values);
    },
  };
}
