import { codeOf, InputError, messageOf, StoreOutageError } from '@nearblue/core/errors';
import { customEndpoint } from './address';

/** The HTTP status behind an error of the AWS SDK, if an answer came at all. */
export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata
    ?.httpStatusCode;
}

export const nameOf = (error: unknown) => (error instanceof Error ? error.name : 'Error');

/** A failure of the user's own S3, in their terms. The SDK's error is dropped, as it may hold a token. */
export function explain(error: unknown, place: string): Error {
  const [status, name] = [statusOf(error), nameOf(error)];
  const endpoint = customEndpoint();
  const server = endpoint ? new URL(endpoint).origin : 'AWS';
  if (name === 'CredentialsProviderError')
    return new InputError(
      `${place}: no AWS credentials were found. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.`,
    );
  if (name === 'NoSuchBucket')
    return new InputError(
      `${place}: ${server} has no such bucket. Create it, or check its name and AWS_ENDPOINT_URL.`,
    );
  if (status === 401 || status === 403 || /Token/.test(name))
    return new InputError(
      `${place}: ${server} refused access (${name}). Check the AWS credentials and the bucket's policy.`,
    );
  if (status === 501)
    return new InputError(
      `${place}: ${server} does not implement this request. A store needs a server with conditional writes.`,
    );

  // A full or unwritable local disk is no fault of the server's.
  if (error instanceof Error && ['ENOSPC', 'EACCES', 'ENOENT'].includes(codeOf(error) ?? ''))
    return error;
  const cause = status ? `status ${status}, ${name}` : (codeOf(error) ?? messageOf(error));
  return new StoreOutageError(
    `${place}: S3 at ${server} failed (${cause}). Check the server and AWS_ENDPOINT_URL, then run again; finished work is kept.`,
  );
}
