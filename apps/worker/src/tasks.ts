import { compositeTasks } from '@nearblue/composite';
import { downloadTasks } from '@nearblue/download';
import { judgeModels, scatterModels } from '@nearblue/validation/evaluation';
import { matchupTasks } from '@nearblue/matchup';
import { publishTasks } from '@nearblue/publish';
import { radianceTasks } from '@nearblue/radiances';
import { retrievalTasks } from '@nearblue/retrieval';
import { simulatorTasks } from '@nearblue/simulator';
import { sunlightTasks } from '@nearblue/ancillary';
import { tileTasks } from '@nearblue/publish/tiles';
import { trainingTasks } from '@nearblue/training';
import { validationTasks } from '@nearblue/validation';

/** Everything that a pool thread can be asked to do. */
export const TASKS = {
  ...downloadTasks,
  ...compositeTasks,
  ...sunlightTasks,
  ...retrievalTasks,
  ...radianceTasks,
  ...publishTasks,
  ...tileTasks,
  ...matchupTasks,
  ...validationTasks,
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
