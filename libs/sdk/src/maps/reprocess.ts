// It imports little, since the embedded server is started only when this has loaded.
import { createStore } from '@nearblue/store';
import type { Options } from '../caller';
import { checkedRequest } from '../options/request';
import { withPool } from '../temporal/local-worker';
import { runReprocess } from '../temporal/run-workflow';
import { report } from './summary';

export async function reprocess(options: Options) {
  const { request, warnings } = checkedRequest(options);
  for (const warning of warnings) options.say(`warning: ${warning}`);
  const saveInsitu =
    options.insitu && (await (await import('../tables/insitu')).readInsitu(options));
  return withPool(options, async (pool) => {
    const store = await createStore(request.settings.store, { writes: options.worker });
    if (saveInsitu) request.insitu = await saveInsitu(store);
    return report(
      store,
      await runReprocess(options, request, options.worker ? pool : undefined),
      options,
    );
  });
}
