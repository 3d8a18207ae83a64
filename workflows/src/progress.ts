import type { Progress, TimedStage, Tracked } from '@nearblue/jobs';
import {
  defineQuery,
  setCurrentDetails,
  setHandler,
  upsertMemo,
  workflowInfo,
} from '@temporalio/workflow';
import { fanOut } from './fan-out';
import { VERSION_MEMO, WORKFLOW_VERSION } from './version';

const MOST_STAGES = 12;

export const progressQuery = defineQuery<Tracked>('progress');

export type Tracker = ReturnType<typeof trackProgress>;

/** Every workflow's first step. It answers the progress query, and shows the same in Temporal's web UI. */
export function trackProgress() {
  const { parent, memo } = workflowInfo();
  if (!parent && memo?.[VERSION_MEMO] !== WORKFLOW_VERSION)
    upsertMemo({ [VERSION_MEMO]: WORKFLOW_VERSION });
  let progress: Progress = { stage: 'starting', done: 0, total: 0 };
  const children = new Set<string>();
  let stages: TimedStage[] = [];
  let planned: Tracked['planned'];
  const show = (next: Progress) => {
    const last = stages.at(-1);
    stages =
      last?.stage === next.stage
        ? [...stages.slice(0, -1), { ...last, ...next }]
        : [...stages.slice(1 - MOST_STAGES), { ...next, startedMs: Date.now(), from: next.done }];
    progress = next;
    setCurrentDetails(`${next.stage}: ${next.done} of ${next.total}`);
  };
  setHandler(progressQuery, () => ({ ...progress, children: [...children], stages, planned }));
  return {
    show,
    notePlan({ report, airReport, batches }: NonNullable<Tracked['planned']>) {
      planned = { report, airReport, batches };
    },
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
