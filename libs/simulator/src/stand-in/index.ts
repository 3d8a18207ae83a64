// A stand-in for CMR, Earthdata Login and NASA's data hosts, on loopback.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DEMO_LOGIN, variableFor } from '@nearblue/transfer/earthdata';
import { serveCmr } from './cmr';
import { faultSwitches } from './faults';
import { serveBucket, serveData, serveObpg } from './files';
import { shelve } from './holdings';
import { serveLogin } from './login';
import { HOSTS, type Exchange, type Host, type World } from './world';

export { FAULTS, type Fault } from './faults';

const SERVE: Record<Host, (exchange: Exchange) => void | Promise<void>> = {
  cmr: serveCmr,
  login: serveLogin,
  data: serveData,
  obpg: serveObpg,
  bucket: serveBucket,
};

/** OBPG's records have no checksums, so by default these have none either. */
export async function startStandIn(folders: string | string[], { checksums = false } = {}) {
  const holdings = (
    await Promise.all([folders].flat().map((folder) => shelve(folder, checksums)))
  ).flat();
  const servers = HOSTS.map(() => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const origins = Object.fromEntries(
    HOSTS.map((host, i) => [
      host,
      `http://127.0.0.1:${(servers[i].address() as AddressInfo).port}`,
    ]),
  ) as World['origins'];
  const world: World = {
    ...faultSwitches(),
    origins,
    holdings,
    heard: [],
    account: {
      username: DEMO_LOGIN.username,
      password: DEMO_LOGIN.secret,
      token: randomUUID(),
      appKey: randomUUID(),
    },
    issued: new Map(),
    pageSize: 2000,
    delayMs: 0,
    keysLastSeconds: 3600,
  };
  HOSTS.forEach((host, i) =>
    servers[i].on('request', (request, response) => {
      const heard: Exchange['heard'] = {
        host,
        url: request.url ?? '/',
        headers: request.headers,
        at: Date.now(),
      };
      world.heard.push(heard);
      response.on('close', () => (heard.endedAt = Date.now()));
      const serve = async () =>
        SERVE[host]({ world, url: new URL(origins[host] + heard.url), request, response, heard });
      serve().catch(() => response.destroy());
    }),
  );
  const settings = {
    cmr: origins.cmr,
    login: origins.login,
    obpg: origins.obpg,
    dataHosts: origins.data,
    s3Credentials: `${origins.data}/s3credentials`,
    s3Endpoint: origins.bucket,
    requestsPerSecond: '100',
  };
  return Object.assign(world, {
    /** The `earthdata` settings that point here, and the same as environment variables. */
    settings,
    env: Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [variableFor(name), value]),
    ),
    async close() {
      const closed = servers.map((server) => once(server.close(), 'close'));
      for (const server of servers) server.closeAllConnections();
      await Promise.all(closed);
    },
  });
}
