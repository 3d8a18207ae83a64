import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import getPort, { portNumbers } from 'get-port';

const PARTS = ['master', 'volume', 'filer', 's3'];
const FLAGS = [
  ...['-ip=127.0.0.1', '-ip.bind=127.0.0.1', '-master.peers=none', '-master.telemetry=false'],
  ...['-s3', '-s3.config=s3.json', '-s3.iam=false', '-s3.port.iceberg=0'],
  ...['-dir=.', '-filer.localSocket=filer.sock', '-s3.localSocket=s3.sock'],
  ...['-master.volumeSizeLimitMB=1024', '-volume.max=100', '-volume.minFreeSpace=100MiB'],
];

/** Starts SeaweedFS with every part on loopback. Unlike moto, it checks each request's signature. */
export async function startSeaweedFs(program: string, accessKey: string, secretKey: string) {
  const folder = mkdtempSync(join(tmpdir(), 'nearblue-'));
  const identity = { name: 'test', credentials: [{ accessKey, secretKey }], actions: ['Admin'] };
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));
  // It takes two seconds to bind them all. So they are below the ports that the system gives out,
  // and apart from those of a suite that runs beside this one.
  const first = 10_000 + 16 * (process.pid % 256);
  const freePort = () => getPort({ host: '127.0.0.1', port: portNumbers(first, first + 99) });
  const ports = [];
  for (const part of PARTS) ports.push({ part, http: await freePort(), grpc: await freePort() });
  const portFlags = ports.flatMap(({ part, http, grpc }) => [
    `-${part}.port=${http}`,
    `-${part}.port.grpc=${grpc}`,
  ]);
  const sockets = ports.map(({ part, grpc }) => `/tmp/seaweedfs-${part}-grpc-${grpc}.sock`);
  const log = join(folder, 'log');
  const server = spawn(program, ['server', ...FLAGS, ...portFlags], {
    cwd: folder,
    // It would read settings from the environment and the home folder.
    env: { HOME: folder, TMPDIR: folder },
    stdio: ['ignore', 'ignore', openSync(log, 'w')],
  });
  const ended = once(server, 'exit');
  const said = () => readFileSync(log, 'utf8');
  while (!['Start Seaweed S3', 'added volume server'].every((line) => said().includes(line))) {
    if (await Promise.race([ended, sleep(100)]))
      throw new Error(`SeaweedFS did not start:\n${said()}`);
  }
  return {
    endpoint: `http://127.0.0.1:${ports[PARTS.indexOf('s3')].http}`,
    async stop() {
      server.kill('SIGKILL');
      await ended;
      for (const path of [folder, ...sockets]) rmSync(path, { recursive: true, force: true });
    },
  };
}
