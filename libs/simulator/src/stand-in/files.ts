// The hosts that hold granules: the cloud's front end, the bucket behind it, and OBPG's own.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { digestOf } from '@nearblue/transfer';
import { BUCKET } from './cmr';
import type { Holding } from './holdings';
import { admit, issue, LOGIN_TITLE } from './login';
import { reply, replyJson, replyPage, type Exchange } from './world';

/** A request can name only what is in the catalogue, never a path. */
function asked({ world, url }: Exchange): Holding | undefined {
  const name = decodeURIComponent(url.pathname.replace(/.*\//, ''));
  return world.holdings.findLast((holding) => holding.name === name);
}

async function sendBytes(exchange: Exchange, { name, path }: Holding): Promise<void> {
  const { world, request, response, heard } = exchange;
  const { size, mtimeMs } = await stat(path);
  const from = /^bytes=(\d+)-$/.exec(request.headers.range ?? '')?.[1];
  const ranged = from !== undefined && !world.strikes('no-ranges', name);
  const start = ranged ? Number(from) : 0;
  if (ranged && start >= size) {
    reply(exchange, 416);
    return;
  }
  const broken = (['cut', 'stall'] as const).find((fault) => world.strikes(fault, name));
  const corrupt = world.strikes('corrupt', name);
  heard.served = name;
  await sleep(world.delayMs);
  response.writeHead(ranged ? 206 : 200, {
    'content-type': 'application/x-netcdf',
    'content-length': size - start,
    etag: `"${size}-${mtimeMs}"`,
    ...(ranged && { 'content-range': `bytes ${start}-${size - 1}/${size}` }),
  });
  const end = broken ? Math.floor((start + size) / 2) : size;
  await pipeline(
    createReadStream(path, { start, end }),
    async function* (chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) yield corrupt ? chunk.fill(0x55, chunk.length >> 1) : chunk;
    },
    response,
    { end: !broken },
  );
  if (broken !== 'cut') return;
  await sleep(50);
  response.destroy();
}

/** The granule, once the request has passed the login and every fault. If not, it has been answered. */
function frontDoor(exchange: Exchange): Holding | undefined {
  const { world } = exchange;
  if (!admit(exchange)) return undefined;
  const holding = asked(exchange);
  const name = holding?.name ?? '';
  const throttled = world.strikes('429', name);
  if (throttled) reply(exchange, 429, { 'retry-after': throttled.retryAfter });
  else if (world.strikes('503', name)) replyPage(exchange, 503, 'Service Unavailable');
  else if (world.strikes('login-page', name)) replyPage(exchange, 200, LOGIN_TITLE);
  else if (world.strikes('maintenance', name)) replyPage(exchange, 200, 'Down for maintenance');
  else if (world.strikes('licence', name))
    replyJson(exchange, 403, {
      error_description: 'EULA Acceptance Failure',
      resolution_url: `${world.origins.login}/approve_app?client_id=stand-in`,
    });
  else if (!holding || world.strikes('404', name)) replyPage(exchange, 404, 'File not found');
  else return holding;
  return undefined;
}

function lendKeys(exchange: Exchange): void {
  const { world } = exchange;
  if (!admit(exchange)) return;
  const end = new Date(Date.now() + 1000 * world.keysLastSeconds).toISOString();
  replyJson(exchange, 200, {
    accessKeyId: 'STANDIN',
    secretAccessKey: issue(world, 'secret key'),
    sessionToken: issue(world, 'session token'),
    expiration: `${end.slice(0, 10)} ${end.slice(11, 19)}+00:00`,
  });
}

export function serveData(exchange: Exchange): void {
  const { world, url } = exchange;
  if (url.pathname === '/s3credentials') {
    lendKeys(exchange);
    return;
  }
  const holding = frontDoor(exchange);
  if (holding)
    reply(exchange, 303, {
      location: `${world.origins.bucket}/${BUCKET}/${encodeURIComponent(holding.name)}?Signature=${issue(world, 'signature')}`,
    });
}

/** It takes a signed address or a session token, and does not verify AWS's request signatures. */
export async function serveBucket(exchange: Exchange): Promise<void> {
  const { world, url, request } = exchange;
  const refuse = (status: number, code: string) =>
    reply(
      exchange,
      status,
      { 'content-type': 'application/xml' },
      `<Error><Code>${code}</Code></Error>`,
    );
  const holding = asked(exchange);
  const signed = world.issued.get(url.searchParams.get('Signature') ?? '') === 'signature';
  const lent =
    world.issued.get(String(request.headers['x-amz-security-token'])) === 'session token';
  if (!holding) refuse(404, 'NoSuchKey');
  else if (signed && request.headers.authorization) refuse(400, 'InvalidArgument');
  else if (!signed && (!lent || world.strikes('wrong-region', holding.name)))
    refuse(403, 'AccessDenied');
  else if (lent && world.strikes('expired-keys', holding.name)) refuse(400, 'ExpiredToken');
  else await sendBytes(exchange, holding);
}

async function sendSha1(exchange: Exchange): Promise<void> {
  const holding = asked(exchange);
  if (holding) reply(exchange, 200, {}, `${await digestOf(holding.path, 'sha1')}\n`);
  else reply(exchange, 404);
}

export async function serveObpg(exchange: Exchange): Promise<void> {
  if (exchange.url.pathname.startsWith('/checkdata/')) return sendSha1(exchange);
  const holding = frontDoor(exchange);
  if (holding) await sendBytes(exchange, holding);
}
