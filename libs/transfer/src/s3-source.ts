import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';
import { BadFileError } from '@nearblue/core/errors';
import { nameOf, statusOf, type S3Address } from '@nearblue/store/s3-client';
import { receive } from './body';
import { rangeOf, type Remainder } from './download';
import type { Asking } from './http';
import { networkFailure, TransientError } from './transient';

/** An S3 object from an offset. A refusal is thrown as the SDK's own error, for the caller to explain. */
export async function objectFrom(
  client: S3,
  { bucket, key }: S3Address,
  offset: number,
  { stallSeconds, signal }: Asking,
): Promise<Remainder | undefined> {
  try {
    const object = await client.getObject(
      { Bucket: bucket, Key: key, Range: offset > 0 ? `bytes=${offset}-` : undefined },
      { abortSignal: signal },
    );
    return {
      ...rangeOf(object.ContentRange, object.ContentLength ?? NaN),
      etag: object.ETag,
      body: await receive(object.Body as Readable, stallSeconds),
    };
  } catch (error) {
    const [status, name] = [statusOf(error), nameOf(error)];
    if (status === 416) return undefined;
    if (name === 'NoSuchKey')
      throw new BadFileError('listed, but not in the bucket. Run again later.');
    if (name === 'InvalidObjectState') throw new BadFileError('in archival storage. Restore it.');
    if (status === undefined)
      throw name === 'CredentialsProviderError' ? error : networkFailure(error);
    throw status === 429 || status >= 500 ? new TransientError(`status ${status}, ${name}`) : error;
  }
}
