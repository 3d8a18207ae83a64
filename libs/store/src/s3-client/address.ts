import { InputError } from '@nearblue/core/errors';

/** `key` has no slash at either end, and is empty for a whole bucket. */
export interface S3Address {
  bucket: string;
  key: string;
}

export const isS3 = (location: string) => /^s3:\/\//i.test(location);

export function parseS3(location: string): S3Address {
  const [bucket, ...parts] = location.slice('s3://'.length).split('/');
  // The address is not repeated here: what stands in the way may be a secret key.
  if (!/^[A-Za-z0-9][\w.-]{1,254}$/.test(bucket)) {
    throw new InputError(
      'An S3 address must be s3://BUCKET or s3://BUCKET/FOLDER. Give keys in AWS_ACCESS_KEY_ID and ' +
        'AWS_SECRET_ACCESS_KEY, and another server in AWS_ENDPOINT_URL.',
    );
  }
  return { bucket, key: parts.join('/').replace(/\/+$/, '') };
}

export const formatS3 = ({ bucket, key }: S3Address) => `s3://${bucket}${key && `/${key}`}`;

/** The server that the environment names in place of Amazon's. */
export function customEndpoint(): string | undefined {
  const endpoint = process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL || undefined;
  if (!endpoint || (/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) return endpoint;
  throw new InputError(
    'AWS_ENDPOINT_URL is not an address. Give one such as https://s3.example.org.',
  );
}
