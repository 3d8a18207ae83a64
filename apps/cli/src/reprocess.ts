// It imports little, since the embedded server is started only when this has loaded.
import { createStore } from '@nearblue/store';
import { withPool } from './local-worker';
import type { Options } from './options';
import { checkedRequest } from './request';
import { runReprocess } from './run-workflow';
import { report } from './summary';
import { say } from './terminal';

export async function reprocess(options: Options): Promise<number> {
  const { request, warnings } = checkedRequest(options);
  for (const warning of warnings) say(`warning: ${warning}`);
  const saveInsitu = options.insitu && (await (await import('./insitu')).readInsitu(options));
  return withPool(options, async (pool) => {
    const store = await createStore(request.settings.store);
    if (saveInsitu) request.insitu = await saveInsitu(store);
    return report(store, await runReprocess(request, options.worker ? pool : undefined), options);
  });
}
