// The HTTP side of a long-running process.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, InputError, messageOf } from '@nearblue/errors';

export interface Reply {
  status?: number;
  type?: string;
  body: string;
}

export type Routes = Partial<Record<string, () => Promise<Reply> | Reply>>;

async function replyTo(routes: Routes, method = '', url = ''): Promise<Reply> {
  const path = url.replace(/\?.*/, '');
  const route = Object.hasOwn(routes, path) ? routes[path] : undefined;
  if (!route)
    return { status: 404, body: `Not found. There are ${Object.keys(routes).join(', ')}.\n` };
  if (!['GET', 'HEAD'].includes(method)) return { status: 405, body: 'Only GET.\n' };
  try {
    return await route();
  } catch (error) {
    return { status: 503, body: `${messageOf(error)}\n` };
  }
}

export async function serve(routes: Routes, host: string, port: number) {
  const server = createServer(({ method, url }, response) => {
    void replyTo(routes, method, url).then(({ status = 200, type = 'text/plain', body }) => {
      const headers = {
        'content-type': `${type}; charset=utf-8`,
        'cache-control': 'no-store',
        'x-content-type-options': 'nosniff',
      };
      response.writeHead(status, headers).end(body);
    });
  });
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
