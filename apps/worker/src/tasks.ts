import type * as analysis from '@nearblue/analysis/record';
import { extractAncillaryFile } from '@nearblue/ancillary';
import { downloadTasks } from '@nearblue/download';
import { pixelTasks } from '@nearblue/graph/build';
import { recordPixelTasks } from '@nearblue/graph/records';
import { matchupTasks } from '@nearblue/matchup';
import { tileTasks } from '@nearblue/publish/tiles';
import { extractOrbit } from '@nearblue/radiances';
import { simulatorTasks } from '@nearblue/simulator';
import type { Store } from '@nearblue/store';
import { trainingTasks } from '@nearblue/training';
import { judgeModels, scatterModels } from '@nearblue/validation/evaluation';

/** Few threads analyse records, and that code takes a while to load. */
const later =
  <Input, Result>(
    pick: (tasks: typeof analysis) => (store: Store, input: Input) => Promise<Result>,
  ) =>
  async (store: Store, input: Input) =>
    pick(await import('@nearblue/analysis/record'))(store, input);

/** Everything that a pool thread can be asked to do. */
export const TASKS = {
  ...downloadTasks,
  ...pixelTasks,
  ...recordPixelTasks,
  extractAncillaryFile,
  extractOrbit,
  ...tileTasks,
  trendOfChunk: later((tasks) => tasks.trendOfChunk),
  recordTiles: later((tasks) => tasks.recordTiles),
  recordCell: later((tasks) => tasks.recordCell),
  seriesOfPlace: later((tasks) => tasks.seriesOfPlace),
  ...matchupTasks,
  ...trainingTasks,
  judgeModels,
  scatterModels,
  ...simulatorTasks,
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface Assignment {
  name: TaskName;
  store: string;
  input: unknown;
}

/** An error loses its class and its code between threads, so it travels as data. */
export type Outcome =
  { result: unknown } | { error: { name: string; message: string; stack?: string; code?: string } };
