// How far a run is, how fast it goes, and how long it may still take.
import type { RunSummary, StageView, Work } from '@nearblue/jobs/api';
import type { RunDetails } from '../temporal/run-records';
import type { Child } from './histories';

export const SUMMING = 'summing batches of days';
/** A rate taken from less is mostly start-up. */
const LEAST = { seconds: 2, share: 0.02 };

type Open = Pick<RunDetails, 'id' | 'stages' | 'children' | 'training' | 'retrying' | 'progress'>;

/** Most of a batch's time goes on its first stage that has work. */
function shareOfBatch({ type, stages = [] }: RunDetails): number {
  const first = type === 'sumBatch' ? stages.find(({ total }) => total > 0) : undefined;
  return first ? first.done / first.total : 0;
}

export function stagesOf({ stages = [], children }: Open, nowMs: number): StageView[] {
  return stages.flatMap(({ stage, startedMs, from, total, ...counted }, i) => {
    const open = i === stages.length - 1;
    const seconds = Math.max(0, (stages.at(i + 1)?.startedMs ?? nowMs) - startedMs) / 1000;
    if (!open) return seconds > 0 ? { stage, done: counted.done, total, seconds, open } : [];
    const done = children.reduce((sum, child) => sum + shareOfBatch(child), counted.done);
    const telling = seconds >= LEAST.seconds && done - from > LEAST.share * (total - from);
    const leftSeconds = telling ? (seconds * Math.max(0, total - done)) / (done - from) : undefined;
    return { stage, done: Math.min(done, total), total, seconds, open, leftSeconds };
  });
}

const retryingIn = ({ retrying, children }: Open): Work['retrying'] => [
  ...retrying,
  ...children.flatMap(retryingIn),
];

export function workOf(run: Open, nowMs: number): Work {
  const { id, training, children } = run;
  return {
    id,
    stages: stagesOf(run, nowMs),
    training,
    retrying: retryingIn(run),
    parts: children.flatMap((child) =>
      child.progress ? { name: child.id.slice(id.length + 1), ...child.progress } : [],
    ),
  };
}

/**
 * Periods to come are taken to be like those that had to be made, and to run as many at once as
 * now. Before any has ended, only the stage that is slowest to end can be told.
 */
export function timeLeft(
  periods: readonly Pick<Child, 'startedMs' | 'endedMs' | 'result'>[],
  waiting: number,
  works: readonly Work[],
  nowMs: number,
): RunSummary['left'] {
  const took = periods.flatMap(({ startedMs, endedMs, result }) =>
    endedMs && result?.products.some(({ status }) => status === 'built') ? endedMs - startedMs : [],
  );
  const inStage = works.flatMap(({ stages }) => stages.at(-1)?.leftSeconds ?? []);
  if (took.length === 0)
    return inStage.length > 0 ? { seconds: Math.max(...inStage), of: 'stage' } : undefined;
  const meanMs = took.reduce((sum, ms) => sum + ms) / took.length;
  const open = periods.flatMap(({ startedMs, endedMs }) =>
    endedMs ? [] : Math.max(0, meanMs - (nowMs - startedMs)),
  );
  const allMs = open.reduce((sum, ms) => sum + ms, waiting * meanMs);
  const ms = Math.max(allMs / Math.max(1, open.length), ...open);
  return { seconds: Math.max(ms / 1000, ...inStage), of: 'run' };
}
