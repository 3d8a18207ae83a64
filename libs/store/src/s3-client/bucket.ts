import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import {
  DeleteObjectsCommand,
  paginateListObjectsV2,
  S3,
  type S3ClientConfig,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { customEndpoint } from './address';

/** S3 allows 10,000 parts, so an object may have 156 GiB. */
const PART_BYTES = 16 * 2 ** 20;
const KEYS_PER_DELETE = 1000;

export interface S3Object {
  key: string;
  size: number;
  etag: string;
  modified: string;
}

/** Someone else's bucket, for which nothing is taken from the user's AWS settings. */
export interface ForeignAccess {
  region: string;
  endpoint?: string;
  credentials: { accessKeyId: string; secretAccessKey: string; sessionToken: string };
}

function newClient(endpoint: string | undefined, config: S3ClientConfig): S3 {
  // The notice is about SDK releases later than the one installed, so users cannot act on it.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3({
    requestHandler: { connectionTimeout: 30_000, socketTimeout: 120_000 },
    // Other servers seldom have a host name for each bucket, or take the SDK's newer checksums.
    ...(endpoint && {
      endpoint,
      forcePathStyle: true,
      requestChecksumCalculation: 'WHEN_REQUIRED',
    }),
    ...config,
  });
}

const own = new Map<string | undefined, Promise<S3>>();

/** The client for the user's own buckets. Without a region, it starts in us-east-1 and is redirected. */
export function ownClient(): Promise<S3> {
  const endpoint = customEndpoint();
  const client =
    own.get(endpoint) ??
    newClient(undefined, {})
      .config.region()
      .catch(() => 'us-east-1')
      .then((region) => newClient(endpoint, { region, followRegionRedirects: true }));
  own.set(endpoint, client);
  return client;
}

export function foreignClient({ endpoint, ...access }: ForeignAccess): S3 {
  return newClient(endpoint, { ...access, ignoreConfiguredEndpointUrls: true, maxAttempts: 1 });
}

/** Every object whose key starts with a prefix, a page at a time. */
export async function* listObjects(
  client: S3,
  Bucket: string,
  Prefix: string,
): AsyncGenerator<S3Object> {
  for await (const page of paginateListObjectsV2({ client }, { Bucket, Prefix })) {
    for (const { Key: key = '', Size: size = 0, ETag: etag = '', LastModified } of page.Contents ??
      []) {
      // Consoles make an empty object for each folder.
      if (!key.endsWith('/'))
        yield { key, size, etag, modified: LastModified?.toISOString() ?? '' };
    }
  }
}

/** The names of the folders directly below a prefix, sorted. */
export async function listFolders(client: S3, Bucket: string, Prefix: string): Promise<string[]> {
  const names: string[] = [];
  for await (const page of paginateListObjectsV2({ client }, { Bucket, Prefix, Delimiter: '/' })) {
    for (const { Prefix: folder = '' } of page.CommonPrefixes ?? [])
      names.push(folder.slice(Prefix.length, -1));
  }
  return names.filter(Boolean).sort();
}

/** In one request, or in parts when it is large. A failed upload leaves no parts behind. */
export async function upload(
  client: S3,
  Bucket: string,
  Key: string,
  Body: Uint8Array | Readable,
): Promise<void> {
  if (Body instanceof Uint8Array && Body.length <= PART_BYTES)
    await client.putObject({ Bucket, Key, Body });
  else await new Upload({ client, params: { Bucket, Key, Body }, partSize: PART_BYTES }).done();
}

/** The SDK gives a bulk delete only a CRC32 checksum, and many other servers require Content-MD5. */
function withContentMd5(command: DeleteObjectsCommand): DeleteObjectsCommand {
  command.middlewareStack.add(
    (next) => (args) => {
      const { headers, body } = args.request as { headers: Record<string, string>; body: string };
      headers['content-md5'] = createHash('md5').update(body).digest('base64');
      return next(args);
    },
    { step: 'build' },
  );
  return command;
}

export async function deleteObjects(
  client: S3,
  Bucket: string,
  keys: readonly string[],
): Promise<void> {
  for (let i = 0; i < keys.length; i += KEYS_PER_DELETE) {
    const Objects = keys.slice(i, i + KEYS_PER_DELETE).map((Key) => ({ Key }));
    const command = new DeleteObjectsCommand({ Bucket, Delete: { Objects, Quiet: true } });
    const { Errors = [] } = await client.send(withContentMd5(command));
    if (Errors.length > 0) throw new Error(`${Errors[0].Code ?? 'an error'} on deleting`);
  }
}

/**
 * Deletes an object, or all below a folder. A server on a file system, such as SeaweedFS, goes on
 * listing empty folders, so there each is deleted too, after what was in it.
 */
export async function deleteTree(client: S3, Bucket: string, root: string): Promise<void> {
  const [keys, folders] = [[root], new Set<string>()];
  for await (const { key } of listObjects(client, Bucket, `${root}/`)) {
    keys.push(key);
    for (let end = root.length; end >= 0; end = key.indexOf('/', end + 1))
      folders.add(key.slice(0, end + 1));
  }
  const emptied = customEndpoint() ? [...folders].sort().reverse() : [];
  await deleteObjects(client, Bucket, [...keys, ...emptied]);
}
