// Earthdata Login, and the data hosts' side of it: redirect, code, callback and cookie.
import { randomUUID } from 'node:crypto';
import { reply, replyJson, replyPage, type Exchange, type World } from './world';

export const LOGIN_TITLE = 'Earthdata Login';

export function issue({ issued }: World, kind: string): string {
  const secret = randomUUID();
  issued.set(secret, kind);
  return secret;
}

export function serveLogin(exchange: Exchange): void {
  const { world, url, request } = exchange;
  const { username, password } = world.account;
  const { authorization } = request.headers;
  const back = [world.origins.data, world.origins.obpg]
    .map((origin) => `${origin}/login`)
    .find((one) => one === url.searchParams.get('redirect_uri'));
  if (url.pathname !== '/oauth/authorize' || !authorization || !back) {
    replyPage(exchange, 200, LOGIN_TITLE);
    return;
  }
  if (authorization !== `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`) {
    reply(
      exchange,
      401,
      { 'www-authenticate': 'Basic realm="Earthdata Login"' },
      'HTTP Basic: Access denied.\n',
    );
    return;
  }
  const query = new URLSearchParams({
    code: issue(world, 'code'),
    state: url.searchParams.get('state') ?? '/',
  });
  reply(exchange, 302, {
    location: `${back}?${query.toString()}`,
    'set-cookie': `urs-session=${issue(world, 'login cookie')}; Path=/`,
  });
}

/** Whether a request to a data host may go on. If not, it has been answered. */
export function admit(exchange: Exchange): boolean {
  const { world, url, request, heard } = exchange;
  const { authorization, cookie = '' } = request.headers;
  if (
    url.pathname === '/login' &&
    world.issued.get(url.searchParams.get('code') ?? '') === 'code'
  ) {
    const state = url.searchParams.get('state') ?? '/';
    reply(exchange, 301, {
      location: url.origin + state,
      'set-cookie': `asf-urs=${issue(world, `${heard.host} cookie`)}; Path=/; HttpOnly`,
    });
  } else if (authorization) {
    if (
      authorization === `Bearer ${world.account.token}` &&
      !world.strikes('expired-token', url.pathname)
    )
      return true;
    // It quotes the token, as a careless server might.
    replyJson(exchange, 401, {
      error: 'invalid_token',
      error_description: `${authorization} has expired`,
    });
  } else {
    if (world.issued.get(/asf-urs=([^;]+)/.exec(cookie)?.[1] ?? '') === `${heard.host} cookie`)
      return true;
    if (heard.host === 'obpg' && url.searchParams.get('appkey') === world.account.appKey)
      return true;
    const query = new URLSearchParams({
      client_id: 'stand-in',
      response_type: 'code',
      redirect_uri: `${url.origin}/login`,
      state: url.pathname + url.search,
    });
    reply(exchange, 302, {
      location: `${world.origins.login}/oauth/authorize?${query.toString()}`,
    });
  }
  return false;
}
