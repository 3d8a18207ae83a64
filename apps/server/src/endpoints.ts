// The HTTP side of a long-running process.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import {
  codeOf,
  InputError,
  isAnswering,
  LOOPBACK,
  messageOf,
  type Listener,
  type State,
} from '@nearblue/sdk/services';
import getPort from 'get-port';
import { Hono } from 'hono';
import type { HonoBase } from 'hono/hono-base';

/** What `up` serves beyond a worker. */
interface Extras {
  app: HonoBase;
  gauges: () => Promise<string>;
}

/** Probes and scrapers carry no token, and these say nothing of the store but counts. */
function healthRoutes(state: State, metrics: () => Promise<string>) {
  return new Hono()
    .get('/healthz', (c) => c.text('alive\n'))
    .get('/readyz', async (c) => {
      const { ready, workers, cluster } = state;
      if (!ready || !cluster || workers?.isPolling() === false)
        return c.text('starting or stopping\n', 503);
      return (await isAnswering(cluster))
        ? c.text('ready\n')
        : c.text('Temporal does not answer\n', 503);
    })
    .get('/metrics', async (c) =>
      c.text(await metrics(), 200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }),
    )
    .notFound((c) => c.text('Not found. There are /healthz, /readyz, /metrics.\n', 404))
    .onError((error, c) => c.text(`${messageOf(error)}\n`, 503));
}

async function serve(app: Pick<Hono, 'fetch'>, host: string, port: number) {
  // The downloads in this process need Node's own Request and Response.
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new InputError(
      `Cannot listen on ${host}:${port} (${codeOf(error) ?? messageOf(error)}). Give another --port or --host.`,
    );
  });
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Temporal's core serves its own metrics, and they are passed on so that there is one port. */
export async function listen(
  host: string,
  port: number,
  state: State,
  extras?: Extras,
): Promise<Listener> {
  const metricsAddress = `${LOOPBACK}:${await getPort({ host: LOOPBACK })}`;
  const metrics = async () =>
    (state.workers ? await (await fetch(`http://${metricsAddress}/metrics`)).text() : '') +
    ((await extras?.gauges()) ?? '');
  const app = healthRoutes(state, metrics);
  return {
    metricsAddress,
    ...(await serve(extras ? app.route('/', extras.app) : app, host, port)),
  };
}
