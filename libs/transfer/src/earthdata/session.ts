import { BadFileError, InputError } from '@nearblue/core/errors';
import { isoDateAt } from '@nearblue/core/periods';
import { keyOf } from '@nearblue/store';
import {
  get,
  isLoopback,
  requireInService,
  textOf,
  TransientError,
  type Answer,
  type Asking,
} from '../index';
import type { CookieJar } from 'tough-cookie';
import { basicOf, expiryOf, holdsSecret, type Login } from './login';
import { licenceUnsigned, LoginRefused, loginRefused, refusalOf, type Account } from './refusals';

const MAX_REDIRECTS = 12;
/** A refused login is not offered again for so long, since repeated tries can lock an account. */
const REFUSAL_HOLDS_MS = 60_000;

export interface Session extends Account {
  /** GETs an address through the login's redirects. It gives data, or status 416; all else is thrown. */
  open(url: URL, asking: Asking): Promise<Answer>;
}

/** By its first bytes, since servers mislabel both pages and data. */
function isWebPage(answer: Answer): boolean {
  const start = answer.body.head.toString('utf8', 0, 512).trimStart();
  const labelled = /html/i.test(answer.header('content-type') ?? '');
  return (labelled ? /^(<|$)/ : /^<(!doctype|html|head|body|!--)/i).test(start);
}

/** The next address. A server that copies our query into it must not pass the app key on. */
function redirectFrom(url: URL, location: string, login: Login): URL {
  if (!URL.canParse(location, url.href)) throw new TransientError('a redirect to no address');
  const next = new URL(location, url);
  if (login.kind !== 'appKey' || next.origin === url.origin) return next;
  for (const [name, value] of [...next.searchParams])
    if (holdsSecret(value, login)) next.searchParams.delete(name);
  if (holdsSecret(next.href, login))
    throw new BadFileError(
      `${url.host} would pass the app key on to another host. Use EARTHDATA_TOKEN.`,
    );
  return next;
}

function newSession(account: Account): Session {
  const { settings, login } = account;
  const originOf = (address: string) => new URL(address).origin;
  const dataOrigins = [
    ...settings.dataHosts,
    settings.obpg,
    ...(settings.directS3 ? [settings.s3Credentials] : []),
  ].map(originOf);
  // A jar for each origin: by the cookie standard alone, every port of a host would share them.
  const jars = new Map<string, CookieJar>();

  async function hop(url: URL, authorization: string | undefined, asking: Asking): Promise<Answer> {
    const local = url.protocol === 'http:' && isLoopback(url) && isLoopback(new URL(settings.cmr));
    if (url.protocol !== 'https:' && !local)
      throw new BadFileError(
        `its link leads to ${url.protocol}//${url.host}, which is not HTTPS. Tell the archive.`,
      );
    // Its list of public suffixes is slow to load, and most commands never log in.
    const { CookieJar } = await import('tough-cookie');
    const jar = jars.get(url.origin) ?? new CookieJar();
    jars.set(url.origin, jar);
    const cookie = await jar.getCookieString(url.href);
    const answer = await get(url, {
      ...asking,
      headers: {
        ...asking.headers,
        ...(cookie && { cookie }),
        ...(authorization && { authorization }),
      },
    });
    for (const line of answer.cookies) await jar.setCookie(line, url.href, { ignoreError: true });
    requireInService(answer);
    return answer;
  }

  async function follow(start: URL, asking: Asking): Promise<Answer> {
    const trusted = dataOrigins.includes(start.origin);
    const stranger = () =>
      new InputError(
        `${start.origin} wants a login, but is not one of earthdata.data-hosts. If it is NASA's, add it there.`,
      );
    let [url, passwordSent] = [start, false];
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const atLogin =
        url.origin === originOf(settings.login) &&
        (url.origin !== start.origin || url.pathname.includes('/oauth/'));
      let authorization =
        login.kind === 'token' && trusted && url.origin === start.origin
          ? `Bearer ${login.secret}`
          : undefined;
      if (atLogin && /\/(approve_app|accept_eula)/.test(url.pathname))
        throw licenceUnsigned(account, url.href);
      const resolution = url.searchParams.get('resolution_url');
      if (resolution) throw licenceUnsigned(account, resolution);
      if (atLogin && url.pathname.includes('/oauth/authorize')) {
        if (!trusted) throw stranger();
        if (login.kind !== 'password' || passwordSent)
          throw loginRefused(account, `${start.host} sent the request to the login page`);
        [authorization, passwordSent] = [`Basic ${basicOf(login)}`, true];
      }
      const answer = await hop(url, authorization, atLogin ? { ...asking, headers: {} } : asking);
      const { status } = answer;
      const location = status >= 300 && status < 400 && answer.header('location');
      const isData = status === 416 || ([200, 206].includes(status) && !isWebPage(answer));
      if (isData && !atLogin) return answer;
      const text = await textOf(answer.body);
      if (!location) {
        const refusal = refusalOf(account, { status, text, start, end: url, atLogin });
        throw !trusted && refusal instanceof LoginRefused ? stranger() : refusal;
      }
      url = redirectFrom(url, location, login);
    }
    throw new TransientError(`more than ${MAX_REDIRECTS} redirects`);
  }

  let refusal: { error: LoginRefused; until: number } | undefined;
  let trial: Promise<unknown> | undefined = Promise.resolve();

  async function attempt(url: URL, asking: Asking): Promise<Answer> {
    if (refusal && Date.now() < refusal.until) throw refusal.error;
    const expiry = expiryOf(login);
    if (expiry && expiry.getTime() < Date.now())
      throw loginRefused(account, `it ended on ${isoDateAt(expiry.getTime())}`);
    try {
      const answer = await follow(url, asking);
      trial = undefined;
      return answer;
    } catch (error) {
      if (error instanceof LoginRefused) refusal = { error, until: Date.now() + REFUSAL_HOLDS_MS };
      throw error;
    }
  }

  return {
    ...account,
    // Until the login has worked once, requests go one at a time.
    open(url, asking) {
      if (!trial) return attempt(url, asking);
      const answer = trial.then(() => attempt(url, asking));
      trial = answer.catch(() => undefined);
      return answer;
    },
  };
}

const sessions = new Map<string, Session>();

/** A process keeps one session for each account, so that it logs in once and not for every file. */
export function sessionFor(account: Account): Session {
  const key = keyOf(account);
  const session = sessions.get(key) ?? newSession(account);
  sessions.set(key, session);
  return session;
}
