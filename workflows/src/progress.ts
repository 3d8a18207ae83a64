import type { Progress } from '@nearblue/jobs';
import { defineQuery, setCurrentDetails, setHandler } from '@temporalio/workflow';
import { fanOut } from './fan-out';

/** `children` are the ids of the workflows that are doing the current stage's work. */
export const progressQuery = defineQuery<Progress & { children: string[] }>('progress');

export type Tracker = ReturnType<typeof trackProgress>;

/** Answers the progress query, and shows the same in Temporal's web UI. */
export function trackProgress() {
  let progress: Progress = { stage: 'starting', done: 0, total: 0 };
  const children = new Set<string>();
  const show = (next: Progress) => {
    progress = next;
    setCurrentDetails(`${next.stage}: ${next.done} of ${next.total}`);
  };
  setHandler(progressQuery, () => ({ ...progress, children: [...children] }));
  return {
    show,
    /** Fans out over the items of a stage, counting them as they finish. */
    stage<T, R>(
      stage: string,
      items: readonly T[],
      limit: number,
      work: (item: T) => Promise<R>,
      count = { done: 0, total: items.length },
    ): Promise<R[]> {
      show({ stage, ...count });
      return fanOut(items, limit, async (item) => {
        const result = await work(item);
        show({ ...progress, done: progress.done + 1 });
        return result;
      });
    },
    async child<R>(workflowId: string, run: (workflowId: string) => Promise<R>): Promise<R> {
      children.add(workflowId);
      try {
        return await run(workflowId);
      } finally {
        children.delete(workflowId);
      }
    },
  };
}
