import { codeOf } from '@nearblue/core/errors';
import { DAY_MS } from '@nearblue/core/periods';

/** A failure that may pass. Its message is a short cause, such as "status 503". */
export class TransientError extends Error {
  override name = 'TransientError';

  constructor(
    cause: string,
    readonly hints: {
      retryAfterMs?: number;
      answered?: boolean;
      unreachable?: boolean;
      progressed?: boolean;
    } = {},
  ) {
    super(cause);
  }
}

const UNREACHABLE =
  /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|E(NET|HOST)UNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|TLS|SSL|SIGNATURE/;

/** Keeps only the code of a network error, since its text and its cause may quote the request. */
export function networkFailure(error: unknown): TransientError {
  if (error instanceof TransientError) return error;
  const code = codeOf(error) ?? 'no code';
  if (UNREACHABLE.test(code))
    return new TransientError(`no connection, ${code}`, { unreachable: true });
  return new TransientError(
    /TIMEOUT|TIMEDOUT/.test(code) ? 'no answer in time' : `the connection was cut, ${code}`,
  );
}

/** The wait that a `Retry-After` header asks for, up to a day. A date is read against the server's own clock. */
export function retryAfterMs(header: string | undefined, serverDate?: string): number | undefined {
  if (!header) return undefined;
  const now = Date.parse(serverDate ?? '') || Date.now();
  const ms = /^\s*\d+(\.\d+)?\s*$/.test(header) ? 1000 * Number(header) : Date.parse(header) - now;
  return ms >= 0 ? Math.min(ms, DAY_MS) : undefined;
}
