import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { startSeaweedFs } from './seaweedfs';
import { PYTHON, ROOT, SEAWEEDFS } from './suite';

export const BUCKET = 'nearblue-test';
const LOGIN = { accessKeyId: 'test-key-id', secretAccessKey: 'test-secret-key' };
const REGION = 'us-east-1';
const NO_FILE = join(ROOT, 'dist/no-such-file');

/** Settings under which an AWS client has credentials, and no server but the one given. */
export const awsSettings = (endpoint: string) => ({
  AWS_ENDPOINT_URL: endpoint,
  AWS_ENDPOINT_URL_S3: endpoint,
  AWS_ACCESS_KEY_ID: LOGIN.accessKeyId,
  AWS_SECRET_ACCESS_KEY: LOGIN.secretAccessKey,
  AWS_REGION: REGION,
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: NO_FILE,
  AWS_SHARED_CREDENTIALS_FILE: NO_FILE,
});

async function startMoto() {
  const server = spawn(PYTHON ?? 'python3', [join(ROOT, 'tools/testing/python/serve_s3.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(server, 'close');
  const [port] = (await Promise.race([once(server.stdout, 'data'), ended])) as unknown[];
  if (!Buffer.isBuffer(port)) throw new Error('The S3 server did not start.');
  return {
    endpoint: `http://127.0.0.1:${String(port).trim()}`,
    async stop() {
      server.stdin.end();
      await ended;
    },
  };
}

/** Starts an S3 server on loopback, with one empty bucket. SeaweedFS holds its first write for 15 s. */
export async function startS3(kind: 'SeaweedFS' | 'moto' = 'moto') {
  const server = await (kind === 'moto'
    ? startMoto()
    : startSeaweedFs(SEAWEEDFS ?? 'weed', LOGIN.accessKeyId, LOGIN.secretAccessKey));
  const { endpoint } = server;
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const { S3 } = await import('@aws-sdk/client-s3');
  const client = new S3({ endpoint, credentials: LOGIN, region: REGION, forcePathStyle: true });
  try {
    await client.createBucket({ Bucket: BUCKET });
  } catch (error) {
    await server.stop();
    throw error;
  } finally {
    client.destroy();
  }
  return { env: awsSettings(endpoint), stop: () => server.stop() };
}
