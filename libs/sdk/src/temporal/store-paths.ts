// An embedded server's database travels with its store, and its requests, results and schedules are
// full of paths. So it knows the store by its first path for good, and clients and activities
// translate. Workflow ids and replays are then the same wherever the store is.
import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { isWithin, mapStrings, STORE_MARKER } from '@nearblue/store';
import type { PathMapping } from '@nearblue/worker';
import type { Client } from '@temporalio/client';
import { startOf } from '../console/histories';
import { listRuns } from './run-records';

/** Its key among the namespace's own data, which is in the database. */
const RECORD = 'nearblueStore';
/** Before a path that only looks like one in the store, such as the original's when this is a copy. */
const ESCAPE = '/./';
const ANSWER_WITHIN_MS = 10_000;

interface Home {
  formatVersion: 1;
  /** What the server calls the store. Only an earlier release left more than one. */
  names: string[];
  location: string;
}

export function pathMapping({ names, location }: Omit<Home, 'formatVersion'>): PathMapping {
  const nameOver = (path: string) =>
    names.filter((name) => isWithin(path, name)).sort((a, b) => b.length - a.length)[0] as
      string | undefined;
  return {
    toServer: (value) =>
      mapStrings(value, (text) => {
        if (isWithin(text, location)) return names[0] + text.slice(location.length);
        return nameOver(text) === undefined ? text : ESCAPE + text;
      }),
    fromServer: (value) =>
      mapStrings(value, (text) => {
        if (text.startsWith(ESCAPE)) return text.slice(ESCAPE.length);
        const name = nameOver(text);
        return name === undefined ? text : location + text.slice(name.length);
      }),
  };
}

export async function isSameFolder(one: string, other: string): Promise<boolean> {
  const real = (path: string) => realpath(path).catch(() => path);
  return one === other || (await real(one)) === (await real(other));
}

/** The paths by which an earlier release's schedules and open runs know the store. */
async function namesInUse(client: Client): Promise<string[]> {
  const requests: unknown[] = [];
  for await (const { scheduleId } of client.schedule.list()) {
    const described = await client.schedule
      .getHandle(scheduleId)
      .describe()
      .catch(() => undefined);
    requests.push(described?.action.args?.[0]);
  }
  for (const run of await listRuns(client, { open: true }))
    requests.push((await startOf(client, run)).input);
  const names = (
    requests as ({ store?: string; settings?: { store?: string } } | undefined)[]
  ).flatMap((request) => request?.settings?.store ?? request?.store ?? []);
  // Another store may have used this server through TEMPORAL_ADDRESS.
  const isGuest = (name: string) =>
    !isAbsolute(name) ||
    (existsSync(join(name, STORE_MARKER)) && !existsSync(join(name, 'temporal', 'temporal.db')));
  return [...new Set(names)].filter((name) => !isGuest(name)).sort();
}

async function readHome(client: Client): Promise<Home | undefined> {
  const { namespaceInfo } = await client.withDeadline(Date.now() + ANSWER_WITHIN_MS, () =>
    client.workflowService.describeNamespace({ namespace: client.options.namespace }),
  );
  const text = namespaceInfo?.data?.[RECORD];
  return text ? (JSON.parse(text) as Home) : undefined;
}

/** Tells a store's embedded server where the store is. */
export async function claimPaths(client: Client, location: string): Promise<PathMapping> {
  let home = await readHome(client);
  if (!home || !(await isSameFolder(home.location, location))) {
    const names = home?.names ?? (await namesInUse(client));
    home = { formatVersion: 1, names: names.length > 0 ? names : [location], location };
    await client.workflowService.updateNamespace({
      namespace: client.options.namespace,
      updateInfo: { data: { [RECORD]: JSON.stringify(home) } },
    });
  }
  return pathMapping({ ...home, location });
}

/** A cluster takes paths as they are, but TEMPORAL_ADDRESS may name some store's embedded server. */
export async function findPaths(client: Client, location: string): Promise<PathMapping> {
  const home = await readHome(client).catch(() => undefined);
  if (!home) return { toServer: (value) => value, fromServer: (value) => value };
  return pathMapping((await isSameFolder(home.location, location)) ? { ...home, location } : home);
}
