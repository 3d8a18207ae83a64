// The servers that download tests run against, all on loopback.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { joinEmbeddedServer } from '@nearblue/temporal';
import { start } from './cli';
import { SHARED_TOKEN } from './shared-worker';

/** One Temporal server for a file's tests, and a function that starts stand-ins, which end with the test. */
export function useServers(scratch) {
  const [cluster, running] = [{}, []];
  beforeAll(async () =>
    Object.assign(cluster, await joinEmbeddedServer(scratch(), () => undefined)),
  );
  afterAll(() => cluster.release());
  afterEach(() => Promise.all(running.splice(0).map((nasa) => nasa.close())));
  async function serve(folder, options = {}) {
    const nasa = await startStandIn(folder, options);
    running.push(nasa);
    nasa.account.token = SHARED_TOKEN;
    const anonymous = { ...nasa.env, TEMPORAL_ADDRESS: cluster.address };
    const { token, username, password, appKey } = nasa.account;
    return Object.assign(nasa, {
      anonymous,
      withToken: { ...anonymous, EARTHDATA_TOKEN: token },
      /** With `useSharedWorker`, whose login is the same token. */
      onSharedWorker: { ...nasa.env, EARTHDATA_TOKEN: token },
      withPassword: { ...anonymous, EARTHDATA_USERNAME: username, EARTHDATA_PASSWORD: password },
      withAppKey: { ...anonymous, OBPG_APP_KEY: appKey },
      /** The names of the granules whose bytes were sent, once for each time. */
      served: () => nasa.heard.flatMap(({ served }) => served ?? []).sort(),
      heardBy: (host) => nasa.heard.filter((request) => request.host === host),
    });
  }
  return { cluster, serve };
}

/** Gives a function that starts `up` or `worker`. They are stopped at that one of Jest's hooks. */
export function useServices(after) {
  const services = [];
  after(() => Promise.all(services.splice(0).map(({ child, ended }) => child.kill() && ended)));
  return async (command, flags, env, ready = /working on the queues/) => {
    const running = start(command, flags, env);
    services.push(running);
    let said = '';
    running.child.stderr.on('data', (more) => (said += more));
    await running.said(ready);
    return { ...running, url: /listening at ([^\s"]+)/.exec(said)?.[1] };
  };
}

export function filesBelow(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** The granules that lie in a store, whole or in part. */
export const granulesIn = (store) =>
  ['fetched', 'incoming']
    .flatMap((name) => filesBelow(join(store, name)))
    .filter((path) => path.endsWith('.nc'));

/** The flags of a small job. */
export const MARCH = {
  sensor: 'modis-aqua',
  period: '2010-03',
  resolution: '1deg',
  products: 'reflectance',
};
