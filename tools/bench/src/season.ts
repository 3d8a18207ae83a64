// A season of as many granules as MODIS has, against Temporal's limits. It fails if one is passed.
import { join } from 'node:path';
import { TINY_SWATH, writeTinySwaths } from '@nearblue/simulator';
import { storeAt } from '@nearblue/store';
import { joinEmbeddedServer } from '@nearblue/temporal';
import { openDataset } from '@nearblue/zarr';
import { Client, Connection } from '@temporalio/client';
import { newStore, timeCommand } from './command';

const [GRANULES, DAYS] = [14_000, 92];
/** Swaths that start closer together are taken for duplicates. */
const MINUTES_APART = 4;
const LIMITS = { events: 10_000, payloadBytes: 512 * 1024 };

/** The largest payload anywhere in a history. */
function largestIn(value: unknown): number {
  if (value instanceof Uint8Array) return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce(
    (most: number, member) => Math.max(most, largestIn(member)),
    0,
  );
}

async function measureHistories(address: string) {
  const connection = await Connection.connect({ address });
  const client = new Client({ connection });
  const most = { histories: 0, events: 0, payloadBytes: 0 };
  for await (const { workflowId, runId } of client.workflow.list()) {
    const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
    most.histories++;
    most.events = Math.max(most.events, events?.length ?? 0);
    most.payloadBytes = Math.max(most.payloadBytes, largestIn(events));
  }
  await connection.close();
  return most;
}

async function pixelsIn(store: string, path: string): Promise<number> {
  const maps = await openDataset(await storeAt(store), path.slice(store.length + 1));
  const counts = await maps?.read('nobs', maps.grid);
  return counts?.reduce((sum, count) => sum + count, 0) ?? 0;
}

export async function benchSeason(scratch: string): Promise<void> {
  const [source, store] = [join(scratch, 'season'), newStore(scratch, 'season')];
  const starts = Array.from({ length: GRANULES }, (_, i) =>
    Date.UTC(2012, 9, 1 + (i % DAYS), 8, MINUTES_APART * Math.floor(i / DAYS)),
  );
  await writeTinySwaths(source, starts);
  const server = await joinEmbeddedServer(join(scratch, 'temporal'), console.error);
  try {
    const flags = `--json --sensor ${TINY_SWATH.sensor} --period 2012-OND --resolution 1deg --bbox 0,0,2,2`;
    const args = ['reprocess', ...flags.split(' '), '--source', source, '--store', store];
    const env = { TEMPORAL_ADDRESS: server.address };
    const output = timeCommand(`A season of ${GRANULES} tiny granules`, args, env);
    const { products } = JSON.parse(output) as { products: { path: string }[] };
    const pixels = await pixelsIn(store, products[0].path);
    const most = await measureHistories(server.address);
    console.log(
      `${most.histories} histories, the longest of ${most.events} events; the largest payload ${most.payloadBytes} bytes; ${pixels} pixels`,
    );
    if (most.events >= LIMITS.events || most.payloadBytes >= LIMITS.payloadBytes)
      throw new Error("That is past Temporal's advice.");
    if (pixels !== GRANULES * TINY_SWATH.pixels)
      throw new Error('Not every pixel was counted once.');
    timeCommand('The same again', args, env);
    timeCommand('Its status', ['status', '--store', store]);
  } finally {
    await server.release();
  }
}
