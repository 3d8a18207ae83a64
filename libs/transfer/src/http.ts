import { VERSION } from '@nearblue/core/assets';
import { InputError } from '@nearblue/core/errors';
import type { Dispatcher } from 'undici';
import { receive, type Body } from './body';
import { networkFailure, retryAfterMs, TransientError } from './transient';

export interface Answer {
  status: number;
  header(name: string): string | undefined;
  cookies: string[];
  body: Body;
}

export interface Asking {
  headers?: Record<string, string>;
  /** How long the server may be silent. */
  stallSeconds: number;
  signal?: AbortSignal;
}

export const isLoopback = ({ hostname }: URL) =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

const agents: { direct?: Dispatcher; proxied?: Dispatcher } = {};

async function agentFor(url: URL): Promise<Dispatcher> {
  const { Agent, EnvHttpProxyAgent } = await import('./agents');
  if (isLoopback(url)) return (agents.direct ??= new Agent());
  try {
    return (agents.proxied ??= new EnvHttpProxyAgent());
  } catch {
    throw new InputError(
      'HTTPS_PROXY or HTTP_PROXY is not an address. Give one such as http://proxy.example.org:8080.',
    );
  }
}

/** One GET, through the proxy that the environment names. It follows no redirect and unpacks nothing. */
export async function get(url: URL, { headers, stallSeconds, signal }: Asking): Promise<Answer> {
  const agent = await agentFor(url);
  const response = await agent
    .request({
      method: 'GET',
      origin: url.origin,
      path: url.pathname + url.search,
      headers: { 'user-agent': `nearblue/${VERSION}`, ...headers },
      headersTimeout: 1000 * stallSeconds,
      bodyTimeout: 0,
      signal,
    })
    .catch((error: unknown) => {
      throw networkFailure(error);
    });
  const all = (name: string) => [response.headers[name] ?? []].flat();
  return {
    status: response.statusCode,
    header: (name) => all(name).at(0),
    cookies: all('set-cookie'),
    body: await receive(response.body, stallSeconds),
  };
}

/** Throws if the status says that the server is busy or out of order. */
export function requireInService(answer: Answer): void {
  const { status } = answer;
  if (status !== 408 && status !== 429 && status < 500) return;
  answer.body.close();
  const meaning = { 429: ', too many requests', 503: ', unavailable' }[status] ?? '';
  throw new TransientError(`status ${status}${meaning}`, {
    answered: status >= 500,
    retryAfterMs: retryAfterMs(answer.header('retry-after'), answer.header('date')),
  });
}
