// Servers that a test can break and mend at the same address, all on loopback.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import * as http2 from 'node:http2';
import { join } from 'node:path';
import { findTemporal } from '@nearblue/temporal';
import { awsSettings } from '@nearblue/testing';
import { Connection } from '@temporalio/client';
import getPort, { portNumbers } from 'get-port';
import { until } from './operator';

export async function breakableTemporal(folder) {
  const program = await findTemporal(() => undefined);
  // Below the embedded servers' ports and the system's own, so that nothing takes it while it is down.
  // Nor does a suite that runs beside this one.
  const first = 15_000 + 100 * Number(process.env.JEST_WORKER_ID);
  const port = await getPort({ host: '127.0.0.1', port: portNumbers(first, first + 99) });
  const address = `127.0.0.1:${port}`;
  const flags = [
    ...['--ip', '127.0.0.1', '--port', String(port), '--headless'],
    ...['--db-filename', join(folder, 'temporal.db'), '--sqlite-pragma', 'journal_mode=WAL'],
    ...[
      'frontend.enableServerVersionCheck=false',
      // As in the embedded server. With four parts to a queue, tasks wait to be forwarded.
      'matching.numTaskqueueReadPartitions=1',
      'matching.numTaskqueueWritePartitions=1',
    ].flatMap((setting) => ['--dynamic-config-value', setting]),
  ];
  let server, exited;
  const answers = async () => {
    const connection = await Connection.connect({ address, connectTimeout: 2000 });
    await connection.workflowService.describeNamespace({ namespace: 'default' });
    await connection.close();
    return true;
  };
  async function start() {
    server = spawn(program, ['server', 'start-dev', ...flags], { stdio: 'ignore' });
    exited = once(server, 'exit');
    await until(() => answers().catch(() => false));
  }
  await start();
  return { address, start, kill: () => (server.kill('SIGKILL'), exited) };
}

/** Stands before a Temporal server, and refuses its operator service as Temporal Cloud does. */
export async function withoutOperatorService(address) {
  const upstream = http2.connect(`http://${address}`);
  const server = http2.createServer().on('stream', (from, headers) => {
    from.on('error', () => undefined);
    if (headers[':path'].includes('OperatorService')) {
      const denied = { 'grpc-status': '7', 'grpc-message': 'Request unauthorized.' };
      return from.respond({ 'content-type': 'application/grpc', ...denied }, { endStream: true });
    }
    const to = from.pipe(upstream.request(headers));
    let trailers = {};
    from.on('wantTrailers', () => from.sendTrailers(trailers));
    to.on('error', () => from.close());
    to.on('trailers', (sent) => (trailers = sent));
    to.on('response', (answer) => {
      if (from.destroyed) return;
      const endStream = 'grpc-status' in answer;
      from.respond(answer, { endStream, waitForTrailers: !endStream });
      if (!endStream) to.pipe(from);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${server.address().port}`,
    close: () => (server.close(), upstream.destroy()),
  };
}

/** Stands before an S3 server. It counts the writes, and while it is `down` drops every connection. While `readOnly`, it denies writes. */
export async function breakableS3(endpoint) {
  const waiting = new Map();
  const gate = {
    writes: 0,
    /** The requests that have changed a product. */
    changes: 0,
    down: false,
    readOnly: false,
    dropped: 0,
    /** Settles as so many more writes have set out. */
    after: (writes) => new Promise((resolve) => waiting.set(gate.writes + writes, resolve)),
  };
  const server = createServer((from, to) => {
    if (gate.down) return void (gate.dropped++, from.socket.destroy());
    if (from.method === 'PUT') waiting.get(++gate.writes)?.();
    const chunks = [];
    // Like S3, it stores nothing of a body that is cut short.
    from
      .on('data', (chunk) => chunks.push(chunk))
      .on('end', () => {
        const { method, headers } = from;
        const reads = ['GET', 'HEAD'].includes(method);
        if (gate.readOnly && !reads)
          return void to.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>');
        request(endpoint + from.url, { method, headers }, (answer) => {
          if (!reads && (from.url.includes('products') || method === 'POST')) gate.changes++;
          answer.pipe(to.writeHead(answer.statusCode, answer.headers));
        })
          .on('error', () => to.destroy())
          .end(Buffer.concat(chunks));
      });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const env = awsSettings(`http://127.0.0.1:${server.address().port}`);
  return Object.assign(gate, { env, close: () => server.close().closeAllConnections() });
}

/** Makes a folder a small disk of its own, and gives a function that undoes it. Nothing, without the right to mount. */
export function smallDisk(folder) {
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=16m', 'tmpfs', folder]).status !== 0)
    return undefined;
  return () => spawnSync('umount', ['--lazy', folder]);
}

/** Makes a folder read-only, even for root. Gives the way back, or nothing without the right to mount. */
export function mountReadOnly(folder) {
  if (spawnSync('mount', ['--bind', '-o', 'ro', folder, folder]).status !== 0) return undefined;
  return () => spawnSync('umount', ['--lazy', folder]);
}
