// The long-running stack. Its console outlives any outage of Temporal.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '@nearblue/core/errors';
import { startPool } from '@nearblue/worker';
import { withCluster } from './cluster';
import { accessFor } from './console/access';
import { startConsole, webUiIn, type ConsoleState } from './console/start';
import { listen, LOOPBACK } from './endpoints';
import { withPool } from './local-worker';
import { DEFAULT_PORT } from './operation-flags';
import { contextOf } from './selection';
import { noticeGpu, settingsOf, workOn, type ServiceOptions, type Shift } from './services';
import { onInterrupt } from './signals';
import { printJson, say, sayOnce } from './terminal';

const MOST_WAIT_SECONDS = 30;
const CONSOLE_THREADS = 2;

/** Waits for a cluster that is out of reach, and starts the embedded server again if it dies. */
async function keepWorking(store: string, shift: Shift, state: ConsoleState): Promise<void> {
  for (let waitSeconds = 1; ; waitSeconds = Math.min(2 * waitSeconds, MOST_WAIT_SECONDS)) {
    const startedAt = Date.now();
    try {
      if ((await withCluster(store, (cluster) => workOn(cluster, shift))) === 'stopped') return;
      state.outage = 'The embedded Temporal server has stopped, and is being started again.';
    } catch (error) {
      // A worker that has failed is no outage, and a supervisor should see it.
      if (state.cluster || error instanceof InputError) throw error;
      state.outage = messageOf(error);
    }
    if (state.cluster && Date.now() - startedAt > 1000 * MOST_WAIT_SECONDS) waitSeconds = 1;
    state.cluster = undefined;
    say(`warning: ${state.outage} The console stays up, and tries again in ${waitSeconds} s.`);
    shift.onReady();
    if (!(await Promise.race([shift.stopped, sleep(1000 * waitSeconds, true)]))) return;
  }
}

export async function up(
  options: ServiceOptions & { readOnly?: boolean; temporalUi?: string },
): Promise<number> {
  const { port = Number(DEFAULT_PORT), ...settings } = settingsOf(options);
  const host = options.host ?? LOOPBACK;
  const choices = { access: accessFor(host, options.readOnly), webUi: webUiIn(options.temporalUi) };
  const { location } = contextOf(options);
  const state: ConsoleState = {};
  const stopped = new Promise<void>((resolve) => onInterrupt(resolve));
  await withPool(options, async (pool) => {
    // Threads of its own, or a map would wait behind a run's pixel work.
    const own = startPool(Math.min(pool.threads, CONSOLE_THREADS));
    const http = await listen(host, port, state, await startConsole(options, choices, own, state));
    await noticeGpu(options);
    const staffing = { ...settings, metricsAddress: http.metricsAddress };
    const onReady = () => sayOnce(`the console is listening at ${http.url}`);
    await keepWorking(location, { state, pool, staffing, stopped, onReady }, state);
    http.close();
    await own.close();
  });
  if (options.json) printJson({ queues: settings.queues });
  return 0;
}
