import { setTimeout as sleep } from 'node:timers/promises';
import type { TrainingProgress } from '@nearblue/jobs';
import { describeDevice } from '@nearblue/models';
import { progressQuery } from '@nearblue/workflows';
import type { Cluster } from './cluster';
import { trainingIn } from './run-records';
import { sayOnce, showStatus } from './terminal';

const POLL_MS = 500;
/** Each question takes time from the run, and a log shows only the stages. So after a while it asks less often. */
const IN_A_LOG = { afterPolls: 20, every: 4 };

const BAR_WIDTH = 20;

function showTraining({ device, network, epoch, epochs, loss, validationLoss }: TrainingProgress) {
  sayOnce(`training on a ${describeDevice(device)}`);
  const bar = '#'.repeat(Math.round((BAR_WIDTH * epoch) / epochs)).padEnd(BAR_WIDTH, '-');
  const losses = `loss ${loss.toPrecision(3)} (val ${validationLoss.toPrecision(3)})`;
  showStatus(`${network} [${bar}] ${epoch}/${epochs}, ${losses}`);
}

/** Asks the run, its period and that period's first batch how far they are. */
async function showProgress(
  cluster: Cluster,
  workflowId: string,
  finished: AbortSignal,
): Promise<void> {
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
    if (finished.aborted || workflowId.startsWith('reprocess/')) return;
    if (training) showTraining(training);
    else showStatus(run.stage, run.total > 0 ? `${run.done}/${run.total}` : '');
    return;
  }
  const period = await ask(run.children[0]);
  const batch =
    process.stderr.isTTY && period.children.length > 0 ? await ask(period.children[0]) : undefined;
  const which = run.total > 1 ? ` (${run.done + 1} of ${run.total})` : '';
  const detail =
    (period.total > 0 ? `${period.done}/${period.total}` : '') +
    (batch?.total ? `, ${batch.stage} ${batch.done}/${batch.total}` : '');
  if (!finished.aborted) showStatus(`${run.stage}${which}: ${period.stage}`, detail);
}

/** Shows a run's progress until told to stop. It rejects if the embedded server dies. */
export async function follow(
  cluster: Cluster,
  workflowId: string,
  finished: AbortSignal,
): Promise<never> {
  const isLive = process.stderr.isTTY || workflowId.startsWith('train/');
  for (let poll = 0; ; poll++) {
    await sleep(POLL_MS, undefined, { signal: finished });
    if (cluster.embedded && !cluster.embedded.isUp()) {
      throw new Error(
        'The embedded Temporal server has stopped. Run the same command again: finished work is kept.',
      );
    }
    if (!isLive && poll > IN_A_LOG.afterPolls && poll % IN_A_LOG.every !== 0) continue;
    // A child may end between two questions. Progress is a courtesy, so that is not an error.
    await showProgress(cluster, workflowId, finished).catch(() => undefined);
  }
}
