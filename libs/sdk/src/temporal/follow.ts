import { setTimeout as sleep } from 'node:timers/promises';
import { describeDevice } from '@nearblue/models';
import { progressQuery } from '@nearblue/workflows';
import type { Caller, Progress } from '../caller';
import type { Cluster } from './cluster';
import { trainingIn } from './run-records';

const POLL_MS = 500;
/** Each question takes time from the run, and a log shows only the stages. So after a while it asks less often. */
const IN_A_LOG = { afterPolls: 20, every: 4 };

/** Asks the run, its period and that period's first batch how far they are. */
async function progressOf(
  cluster: Cluster,
  workflowId: string,
  live: boolean,
): Promise<Progress | undefined> {
  const { client } = cluster;
  const ask = (id: string) =>
    client.withDeadline(Date.now() + 5000, () =>
      client.workflow.getHandle(id).query(progressQuery),
    );
  const describe = () =>
    client.withDeadline(Date.now() + 5000, () => client.workflow.getHandle(workflowId).describe());
  const run = await ask(workflowId);
  if (run.children.length === 0) {
    const training = run.stage === 'training' && trainingIn(await describe());
    if (workflowId.startsWith('reprocess/')) return undefined;
    if (training)
      return { stage: run.stage, done: training.epoch, total: training.epochs, training };
    const { stage, done, total } = run;
    return { stage, done, total, detail: total > 0 ? `${done}/${total}` : '' };
  }
  const period = await ask(run.children[0]);
  const batch = live && period.children.length > 0 ? await ask(period.children[0]) : undefined;
  const which = run.total > 1 ? ` (${run.done + 1} of ${run.total})` : '';
  const detail =
    (period.total > 0 ? `${period.done}/${period.total}` : '') +
    (batch?.total ? `, ${batch.stage} ${batch.done}/${batch.total}` : '');
  const stage = `${run.stage}${which}: ${period.stage}`;
  return { stage, done: period.done, total: period.total, detail };
}

/** Reports a run's progress until told to stop. It rejects if the embedded server dies. */
export async function follow(
  caller: Caller,
  cluster: Cluster,
  workflowId: string,
  finished: AbortSignal,
): Promise<never> {
  const isLive = caller.live || workflowId.startsWith('train/');
  caller.progress({ run: workflowId, stage: 'started', done: 0, total: 0 });
  for (let poll = 0; ; poll++) {
    await sleep(POLL_MS, undefined, { signal: finished });
    if (cluster.embedded && !cluster.embedded.isUp()) {
      throw new Error(
        'The embedded Temporal server has stopped. Run the same command again: finished work is kept.',
      );
    }
    if (!isLive && poll > IN_A_LOG.afterPolls && poll % IN_A_LOG.every !== 0) continue;
    // A child may end between two questions. Progress is a courtesy, so that is not an error.
    const progress = await progressOf(cluster, workflowId, caller.live).catch(() => undefined);
    if (!progress || finished.aborted) continue;
    if (progress.training)
      caller.sayOnce(`training on a ${describeDevice(progress.training.device)}`);
    caller.progress({ run: workflowId, ...progress });
  }
}
