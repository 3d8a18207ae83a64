// Maps as the console shows them: tiles at each zoom, and single cells.
import { zarrFolder, type Version } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { valuesAt, type CellIndex } from './cell';
import { tilesOf, type TileRequest } from './tiles';
import { mapsOf } from './variables';

export { valuesAt, type CellIndex } from './cell';
export { gatherOverviews, storedOverview, type Overviews } from './overviews';
export * from './pyramid';
export { tilesOf, type TileRequest, type Tiles } from './tiles';
export { flagsFor, mapsOf, sliceOf } from './variables';

export const tileTasks = {
  makeTiles: async (store: Store, { version, ...request }: TileRequest & { version: Version }) =>
    tilesOf((await mapsOf(store, version)).maps, request),
  readCell: async (store: Store, { version, ...cell }: CellIndex & { version: Version }) =>
    valuesAt((await mapsOf(store, version)).maps, store.locate(zarrFolder(version)), cell),
};
