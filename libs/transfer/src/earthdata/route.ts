import { BadFileError, OutageError } from '@nearblue/core/errors';
import { parseS3 } from '@nearblue/store/s3-client';
import type { Store } from '@nearblue/store';
import {
  rateLimiterFor,
  get,
  persist,
  rangeOf,
  requireInService,
  textOf,
  type Asking,
  type Caller,
  type Checksum,
  type RetryOptions,
  type RangeReader,
} from '../index';
import { directSource } from './direct-s3';
import { readLogin } from './login';
import { sessionFor, type Session } from './session';
import type { EarthdataSettings } from './settings';
import { checksumOf, type Listing } from './umm';

/** One way to a granule's bytes. */
export interface Route {
  source: RangeReader;
  retry: RetryOptions;
  /** The checksum that this host offers itself, if it does. */
  askChecksum?(): Promise<Checksum | undefined>;
}

function httpSource(session: Session, url: URL, asking: Asking): RangeReader {
  return async (offset) => {
    const answer = await session.open(url, {
      ...asking,
      headers: offset > 0 ? { range: `bytes=${offset}-` } : {},
    });
    const { status, body } = answer;
    if (status === 416) {
      body.close();
      return undefined;
    }
    const range = status === 206 ? answer.header('content-range') : undefined;
    return {
      ...rangeOf(range, Number(answer.header('content-length'))),
      etag: answer.header('etag'),
      body,
    };
  };
}

/** OBPG's SHA-1 of its own copy. It is a courtesy: without it, size and signature are still checked. */
function obpgChecksum(
  url: URL,
  retry: RetryOptions,
  asking: Asking,
): Promise<Checksum | undefined> {
  const asked = {
    ...retry,
    what: `the checksum of ${retry.what}`,
    attempts: Math.min(2, retry.attempts),
  };
  return persist(asked, async () => {
    const answer = await get(url, asking);
    requireInService(answer);
    return checksumOf('sha1', await textOf(answer.body));
  }).catch((error: unknown) => {
    if (!(error instanceof OutageError)) throw error;
    return undefined;
  });
}

/** Direct S3 where it is asked for and offered; else OBPG's own host for an app key; else CMR's link. */
export function routeTo(
  store: Store,
  granule: Pick<Listing, 'name' | 'url' | 's3Url'>,
  settings: EarthdataSettings,
  caller: Caller,
): Route {
  const login = readLogin(settings);
  const session = sessionFor({ settings, login });
  const asking = { stallSeconds: settings.stallSeconds, signal: caller.signal };
  const common = { ...caller, what: granule.name, attempts: settings.attempts };
  if (settings.directS3 && granule.s3Url && /^s3:\/\/[a-z0-9][a-z0-9.-]+\/./.test(granule.s3Url)) {
    const address = parseS3(granule.s3Url);
    return {
      source: directSource(session, address, asking),
      retry: { ...common, host: `s3://${address.bucket}` },
    };
  }
  const name = encodeURIComponent(granule.name);
  const link =
    login.kind === 'appKey'
      ? `${settings.obpg}/ob/getfile/${name}?appkey=${encodeURIComponent(login.secret)}`
      : granule.url;
  if (!link || !URL.canParse(link))
    throw new BadFileError('listed with no link to its data. Tell the archive.');
  const url = new URL(link);
  const retry = {
    ...common,
    host: url.host,
    rateLimiter: rateLimiterFor(store, url.host, settings),
  };
  return {
    source: httpSource(session, url, asking),
    retry,
    ...(url.origin === new URL(settings.obpg).origin && {
      askChecksum: () => obpgChecksum(new URL(`${settings.obpg}/checkdata/${name}`), retry, asking),
    }),
  };
}
