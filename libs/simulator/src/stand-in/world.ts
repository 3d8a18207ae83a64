import type {
  IncomingHttpHeaders,
  IncomingMessage,
  OutgoingHttpHeaders,
  ServerResponse,
} from 'node:http';
import type { faultSwitches } from './faults';
import type { Holding } from './holdings';

/** Each has a port of its own, and so is another origin. */
export const HOSTS = ['cmr', 'login', 'data', 'obpg', 'bucket'] as const;
export type Host = (typeof HOSTS)[number];

interface Heard {
  host: Host;
  url: string;
  headers: IncomingHttpHeaders;
  at: number;
  endedAt?: number;
  /** The granule, if its bytes were sent. */
  served?: string;
}

/** What the hosts share. */
export interface World extends ReturnType<typeof faultSwitches> {
  origins: Record<Host, string>;
  holdings: Holding[];
  heard: Heard[];
  account: { username: string; password: string; token: string; appKey: string };
  /** Everything else that opens a door: codes, cookies, signatures and S3 keys, each with its kind. */
  issued: Map<string, string>;
  pageSize: number;
  /** Before each body, so that downloads overlap. */
  delayMs: number;
  keysLastSeconds: number;
}

export interface Exchange {
  world: World;
  url: URL;
  request: IncomingMessage;
  response: ServerResponse;
  heard: Heard;
}

export function reply(
  { response }: Exchange,
  status: number,
  headers: OutgoingHttpHeaders = {},
  body = '',
): void {
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
}

export function replyJson(
  exchange: Exchange,
  status: number,
  value: object,
  headers: OutgoingHttpHeaders = {},
): void {
  reply(
    exchange,
    status,
    { 'content-type': 'application/json', ...headers },
    JSON.stringify(value),
  );
}

export function replyPage(exchange: Exchange, status: number, title: string): void {
  reply(
    exchange,
    status,
    { 'content-type': 'text/html' },
    `<!DOCTYPE html>\n<html><head><title>${title}</title></head></html>`,
  );
}
