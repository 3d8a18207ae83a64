import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { closeSync, createReadStream, openSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { assetPath } from '@nearblue/core/assets';
import getPort from 'get-port';
import { damageIn, DATABASE, unsealDatabase } from './database';
import { findTemporal, quietFlags } from './program';
import {
  clearState,
  clearUsers,
  enter,
  HOST,
  isAlive,
  isInUse,
  isListening,
  leave,
  readState,
  setIndexed,
  withLock,
  type ServerState,
} from './sharing';

const START_TIMEOUT_MS = 60_000;
const STOP_TIMEOUT_MS = 10_000;
const START_ATTEMPTS = 3;
const POLL_MS = 15;
const LOG_POLL_MS = 250;

export interface EmbeddedServer {
  address: string;
  webUi: string;
  /** Whether the server's process is still there. */
  isUp(): boolean;
  /** Rejects if the server meets damage to its database, which it would only try again and again. */
  untilDamaged(finished: AbortSignal): Promise<never>;
  /** Says that the server has indexed all that this command did, and so may be stopped at once. */
  needsNoGrace(): void;
  /** Gives up this command's share, and waits for the server to stop if it was the last. */
  release(): Promise<void>;
}

/** Below the ports that the system hands out, since the server asks for several of those before it binds ours. */
const freePort = () =>
  getPort({ host: HOST, port: Array.from({ length: 20 }, () => randomInt(20_000, 32_768)) });

const logIn = (folder: string) => join(folder, 'server.log');

async function untilDamaged(folder: string, finished: AbortSignal): Promise<never> {
  for (let start = 0; ;) {
    await sleep(LOG_POLL_MS, undefined, { signal: finished, ref: false });
    const news = await text(createReadStream(logIn(folder), { start })).catch(() => '');
    const damage = damageIn(folder, news);
    if (damage) throw damage;
    start += Buffer.byteLength(news.slice(0, news.lastIndexOf('\n') + 1));
  }
}

async function launch(
  folder: string,
  program: string,
  onStarting?: () => void,
  attempt = 1,
): Promise<ServerState> {
  await clearState(folder);
  const ports = [await freePort(), await freePort()];
  const quiet = quietFlags(program);
  const logFile = logIn(folder);
  await rm(logFile, { force: true });
  const log = openSync(logFile, 'w');
  const args = [
    assetPath('dist/keeper.js'),
    resolve(folder),
    program,
    ...ports.map(String),
    ...quiet,
  ];
  // Detached, so that Ctrl-C reaches only the command, which needs the server to cancel its run.
  const keeper = spawn(process.execPath, args, {
    detached: true,
    // Node.js would be slow to start for certificates that the keeper has no use for.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ['ignore', log, log],
    windowsHide: true,
  });
  keeper.unref();
  closeSync(log);
  onStarting?.();

  // The server prints its UI's address once its namespace and search attributes are ready.
  const ready = new RegExp(String.raw`http://\S+:${ports[1]}\b`);
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (keeper.exitCode === null && Date.now() < deadline) {
    const state = await readState(folder);
    const said = await readFile(logFile, 'utf8');
    if (damageIn(folder, said)) break;
    if (state && ready.test(said)) return state;
    await sleep(POLL_MS);
  }
  keeper.kill();
  const said = await readFile(logFile, 'utf8');
  const lostPort = said.includes('address already in use');
  if (lostPort && attempt < START_ATTEMPTS) return launch(folder, program, undefined, attempt + 1);
  const cause = /^(Error|panic): (.*)/m.exec(said)?.[2].slice(0, 300) ?? 'it gave no reason';
  const damage = damageIn(folder, said);
  if (damage) throw damage;
  throw new Error(
    `The Temporal server ${program} did not start on ${join(folder, DATABASE)} (${cause}). See ${logFile}, or set TEMPORAL_ADDRESS to a cluster. ` +
      `If that database is at fault, delete the folder ${folder}, which loses only the schedules and the open runs.`,
  );
}

/**
 * Joins the Temporal dev server whose database is in a folder, and starts it if it is not running.
 * Then `onStarting` is called when there is nothing left to do but wait.
 */
export async function joinEmbeddedServer(
  folder: string,
  say: (message: string) => void,
  onStarting?: () => void,
): Promise<EmbeddedServer> {
  await mkdir(folder, { recursive: true });
  const program = await findTemporal(say);
  const state = await withLock(folder, async () => {
    const running = await readState(folder);
    const isUp = running && isAlive(running.serverPid) && (await isListening(running.port));
    if (!isUp) {
      await unsealDatabase(folder);
      await clearUsers(folder);
    }
    await enter(folder);
    return isUp ? running : launch(folder, program, onStarting);
  });
  let indexed = false;
  return {
    address: `${HOST}:${state.port}`,
    webUi: `http://${HOST}:${state.uiPort}`,
    isUp: () => isAlive(state.serverPid),
    untilDamaged: (finished) => untilDamaged(folder, finished),
    needsNoGrace() {
      indexed = true;
    },
    async release() {
      await setIndexed(folder, indexed);
      await leave(folder, process.pid);
      const deadline = Date.now() + STOP_TIMEOUT_MS;
      const stopping = async () =>
        (await readState(folder))?.keeperPid === state.keeperPid && !(await isInUse(folder));
      while (Date.now() < deadline && isAlive(state.keeperPid) && (await stopping()))
        await sleep(POLL_MS);
    },
  };
}
