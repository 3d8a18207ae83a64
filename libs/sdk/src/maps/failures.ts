// The products that runs failed to make: in words, and `dismiss`.
import { InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import { listFailures, type Failure } from '@nearblue/graph/status';
import { existingStore } from '@nearblue/store';
import type { Options } from '../caller';
import { filterOf } from '../options/selection';
import { storeOf } from '../options/values';
import { aligned, answer, minuteOf } from '../outcome';

export function failureLines(failures: readonly Failure[]): string[] {
  const rows = failures.map(({ product, sensor, grid, period, failedAt, message }) => [
    ...[product, sensor, grid, period],
    ...[minuteOf(failedAt), message.replace(/\s*\n\s*/g, ' ')],
  ]);
  return aligned([['product', 'sensor', 'grid', 'period', 'failed (UTC)', 'why'], ...rows], 6);
}

export async function dismiss(options: Options) {
  const { products, sensor, period, grid } = options.typed ?? {};
  if ((products ?? sensor ?? period ?? grid) === undefined)
    throw new InputError(
      'Say which failures, with --products, --sensor, --period or --grid. "nearblue status" lists them.',
    );
  const store = await existingStore(storeOf(options));
  const failures = (await listFailures(store, await filterOf(store, options))).filter(
    (one) => one.grid === (grid ?? one.grid),
  );
  if (failures.length === 0) return answer({ failures }, ['No such failure is recorded.']);
  if (!options.dryRun) for (const { record } of failures) await store.remove(record);
  return answer({ failures }, [
    ...failureLines(failures),
    '',
    `${options.dryRun ? 'It would dismiss' : 'Dismissed'} ${countOf(failures.length, 'failure')}.`,
  ]);
}
