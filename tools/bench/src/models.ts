// Times each shipped model of one sensor, on one core.
import { findLearner } from '@nearblue/products';
import { benchmark, upstreamOf } from '@nearblue/validation/evaluation';
import { chainOf } from '@nearblue/models/learning';
import { filesAt, listModels, toModel, type Engine } from '@nearblue/models';
import { memoryStore } from '@nearblue/store';
import { bestMs } from './command';

const PIXELS = 500_000;

export async function benchModels(scratch: string): Promise<void> {
  const sensor = 'viirs-snpp';
  for (const entry of await listModels(memoryStore(scratch), console.error)) {
    const { card } = entry;
    if (card.sensor !== sensor || !card.run) continue;
    const learner = findLearner(card);
    const { inputs } = benchmark(learner, PIXELS);
    for (const engine of ['onnxruntime', 'tensorflow'] satisfies Engine[]) {
      const model = toModel(await filesAt(entry), engine);
      const chain = chainOf(model, await upstreamOf(learner, sensor));
      const ms = await bestMs(5, () => learner.estimate(inputs, chain));
      const rate = (PIXELS / ms / 1000).toPrecision(2);
      console.log(
        `${card.name}:${card.id}, ${String(card.training.preset)} preset, trained in ${card.run.seconds} s: ${rate} M pixels/s on ${engine}`,
      );
    }
  }
}
