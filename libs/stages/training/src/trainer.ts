// The entry point of the child process that trains. It does what one message asks, and answers.
import { codeOf } from '@nearblue/core/errors';
import type { TrainingProgress } from '@nearblue/jobs';
import { openStore } from '@nearblue/store';
import { openBackend } from './backend';
import type { Answer, Order } from './child';
import { runOnRadiances } from './radiances/learn';
import { runTraining } from './run';

const send = (answer: Answer) => process.send?.(answer);

async function perform({ requireGpu, job, lessons }: Order): Promise<Answer> {
  const backend = await openBackend(requireGpu);
  const report = (progress: TrainingProgress) => send({ progress });
  if (job) return { result: await runTraining(await openStore(job.store), job, backend, report) };
  if (!lessons) return { result: backend.device };
  const store = await openStore(lessons.job.settings.store);
  return { result: await runOnRadiances(store, lessons, backend, report) };
}

// The worker decides what Ctrl-C means. Without its worker, a trainer must not hold on to the GPU.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.once('message', (order: Order) => {
  perform(order).then(send, (thrown: unknown) => {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    send({ error: { name: error.name, message: error.message, code: codeOf(error) } });
  });
});
