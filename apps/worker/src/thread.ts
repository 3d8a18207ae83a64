// The entry point of each thread in the pool.
import { codeOf } from '@nearblue/core/errors';
import { openStore } from '@nearblue/store';
import { TASKS, type Assignment, type Outcome } from './tasks';

export default async function perform({ name, store, input }: Assignment): Promise<Outcome> {
  try {
    return { result: await TASKS[name](await openStore(store), input as never) };
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return {
      error: { name: error.name, message: error.message, stack: error.stack, code: codeOf(error) },
    };
  }
}
