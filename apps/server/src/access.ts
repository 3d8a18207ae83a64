// Who may use the console, and for what.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { InputError } from '@nearblue/sdk/services';
import type { Context, MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';

const TOKEN = 'NEARBLUE_CONSOLE_TOKEN';
const LEAST_TOKEN_LENGTH = 16;
/** The most that browsers allow. A wall display should not need a keyboard. */
const SIGNED_IN_SECONDS = 400 * 86_400;

export interface Access {
  token?: string;
  readOnly: boolean;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** By its spelling alone: what a name resolves to can change. */
function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const family = isIP(address);
  return family === 0
    ? address.toLowerCase() === 'localhost'
    : LOOPBACK.check(address, family === 6 ? 'ipv6' : 'ipv4');
}

export function accessFor(host: string, readOnly = false, env = process.env): Access {
  const token = env[TOKEN]?.trim() || undefined;
  const advice = `Set ${TOKEN} to a secret of at least ${LEAST_TOKEN_LENGTH} characters, such as "openssl rand -hex 24" gives`;
  if (token === undefined && !isLoopback(host))
    throw new InputError(
      `--host ${host} would open the console to other machines, and there is no token. ${advice}, or leave out --host.`,
    );
  if (token !== undefined && token.length < LEAST_TOKEN_LENGTH)
    throw new InputError(`${TOKEN} is too short. ${advice}.`);
  return { token, readOnly };
}

const digest = (text: string) => createHash('sha256').update(text).digest();
const same = (a: string, b: string) => timingSafeEqual(digest(a), digest(b));

/** A browser sends a host's cookies to all its ports. So each console has its own, and none holds the token. */
function cookieFor({ req }: Context, token: string) {
  const sign = (text: string) => createHmac('sha256', token).update(text).digest('hex');
  return { name: `nearblue-${new URL(req.url).port}`, value: sign('signed in') };
}

export function signIn(c: Context, { token }: Access, given: string): void {
  if (token === undefined) return;
  if (!same(given.trim(), token))
    throw new HTTPException(401, { message: `That is not the ${TOKEN} of this console.` });
  const { name, value } = cookieFor(c, token);
  const secure = c.req.header('origin')?.startsWith('https:');
  setCookie(c, name, value, { httpOnly: true, sameSite: 'Lax', maxAge: SIGNED_IN_SECONDS, secure });
}

export function signOut(c: Context, { token }: Access): void {
  if (token !== undefined) deleteCookie(c, cookieFor(c, token).name);
}

export const needsToken =
  ({ token }: Access): MiddlewareHandler =>
  (c, next) => {
    if (token === undefined) return next();
    const { name, value } = cookieFor(c, token);
    const [, bearer = ''] = /^Bearer +(.+)$/i.exec(c.req.header('authorization') ?? '') ?? [];
    if (same(bearer, token) || same(getCookie(c, name) ?? '', value)) return next();
    throw new HTTPException(401, {
      message: `Sign in, or send "Authorization: Bearer" with the ${TOKEN} of this console.`,
    });
  };

/**
 * A page whose name has been pointed at this machine still sends that name. With a token any name
 * will do, since such a page has neither the token nor the cookie.
 */
export const needsOwnName =
  ({ token }: Access): MiddlewareHandler =>
  ({ req }, next) => {
    if (token !== undefined || isLoopback(req.header('host')?.replace(/:\d+$/, '') ?? ''))
      return next();
    throw new HTTPException(403, {
      message: `Open the console as localhost or 127.0.0.1. For any other name, start it with ${TOKEN}.`,
    });
  };

const isRead = ({ req }: Context) => ['GET', 'HEAD'].includes(req.method);

function isOwnOrigin({ req }: Context): boolean {
  // Browsers say so outright on HTTPS and loopback, which also holds behind a proxy that changes Host.
  const site = req.header('sec-fetch-site');
  if (site !== undefined) return site === 'same-origin';
  const origin = req.header('origin');
  return (
    origin === undefined || (URL.canParse(origin) && new URL(origin).host === req.header('host'))
  );
}

/** No other origin can send JSON without a preflight, and none is granted. */
export const needsOwnOrigin: MiddlewareHandler = (c, next) => {
  if (isRead(c)) return next();
  if (!isOwnOrigin(c))
    throw new HTTPException(403, { message: "Only the console's own pages may change anything." });
  if (!/^application\/json\s*(;|$)/i.test(c.req.header('content-type') ?? ''))
    throw new HTTPException(415, { message: 'Send "Content-Type: application/json".' });
  return next();
};

export const needsWriting =
  ({ readOnly }: Access): MiddlewareHandler =>
  (c, next) => {
    if (isRead(c) || !readOnly) return next();
    throw new HTTPException(403, {
      message: 'This console is read-only. Use one that was started without --read-only.',
    });
  };
