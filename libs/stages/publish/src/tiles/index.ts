// A product's maps as the console shows them: tiles at each zoom, and single cells.
import { readCell } from './cell';
import { makeTiles } from './tiles';

export { gatherOverviews, overviewKey, storedOverview, type Overviews } from './overviews';
export * from './pyramid';
export { mapsOf } from './variables';

export const tileTasks = { makeTiles, readCell };
