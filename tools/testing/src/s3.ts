import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PYTHON, ROOT } from './suite';

export const BUCKET = 'nearblue-test';
const NO_FILE = join(ROOT, 'dist/no-such-file');

/** Settings under which an AWS client has credentials, and no server but the one given. */
export const awsSettings = (endpoint: string) => ({
  AWS_ENDPOINT_URL: endpoint,
  AWS_ENDPOINT_URL_S3: endpoint,
  AWS_ACCESS_KEY_ID: 'test-key-id',
  AWS_SECRET_ACCESS_KEY: 'test-secret-key',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: NO_FILE,
  AWS_SHARED_CREDENTIALS_FILE: NO_FILE,
});

/** Starts moto's S3 server on loopback, with one empty bucket. */
export async function startS3(): Promise<{
  env: ReturnType<typeof awsSettings>;
  stop(): Promise<unknown>;
}> {
  const server = spawn(PYTHON ?? 'python3', [join(ROOT, 'tools/testing/python/serve_s3.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(server, 'close');
  const [port] = (await Promise.race([once(server.stdout, 'data'), ended])) as unknown[];
  if (!Buffer.isBuffer(port)) throw new Error('The S3 server did not start.');
  const endpoint = `http://127.0.0.1:${String(port).trim()}`;
  const { ok, status } = await fetch(`${endpoint}/${BUCKET}`, { method: 'PUT' });
  if (!ok) throw new Error(`The S3 server made no bucket (${status}).`);
  return {
    env: awsSettings(endpoint),
    stop() {
      server.stdin.end();
      return ended;
    },
  };
}
