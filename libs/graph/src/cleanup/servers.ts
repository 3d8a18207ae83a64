// Which Temporal servers' workers have been at a store. `gc` can see the runs of only one.
import { getCached, keyOf, putRecord, type Store } from '@nearblue/store';

const FOLDER = 'gates/servers';
const SIGN_EVERY_MS = 60_000;
const RECENT_MS = 3_600_000;

export interface Server {
  /** The cluster's own id and the namespace, since one server has many addresses. */
  id: string;
  address: string;
}

/** Gives a function with which a worker signs a store, at most once a minute. */
export function signerFor(server: Server): (store: Store) => Promise<void> {
  const signedMs = new Map<string, number>();
  return async (store) => {
    const key = `${FOLDER}/${keyOf([server.id])}.json`;
    if (Date.now() - (signedMs.get(store.locate(key)) ?? 0) < SIGN_EVERY_MS) return;
    signedMs.set(store.locate(key), Date.now());
    await putRecord(store, key, { ...server, atMs: Date.now() });
  };
}

export async function otherServers(store: Store, own: Server): Promise<Server[]> {
  const servers: ((Server & { atMs: number }) | undefined)[] = [];
  for (const key of await store.list(FOLDER)) servers.push(await getCached(store, key));
  return servers
    .filter((one) => one !== undefined)
    .filter(({ id, atMs }) => id !== own.id && Date.now() - atMs < RECENT_MS);
}
