// What the tests of operations share.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TINY_SWATH, writeTinySwaths } from '@nearblue/simulator';
import { storeAt } from '@nearblue/store';
import { unzipSync } from 'fflate';
import { start } from './cli';

/** The flags of a job over the tiny swaths. */
export const TINY = { sensor: TINY_SWATH.sensor, resolution: '1deg', bbox: '0,0,2,2' };

/** A swath at 13:00 on each date. */
export const swathsOn = (folder, dates) =>
  writeTinySwaths(
    folder,
    dates.map((date) => Date.parse(`${date}T13:00Z`)),
  );

export async function upload(location, paths) {
  const bucket = await storeAt(location);
  for (const path of paths) await bucket.put(basename(path), readFileSync(path));
}

export const unzip = (path) => Object.entries(unzipSync(new Uint8Array(readFileSync(path))));

export function unzipInto(folder, path) {
  for (const [file, bytes] of unzip(path)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), bytes);
  }
  return folder;
}

/** Runs a command of one or more words. It must end with that exit code. */
export async function nearblue(words, flags, env, code = 0) {
  const [command, ...files] = [words]
    .flat()
    .flatMap((word, i) => (i === 0 ? word.split(' ') : word));
  const run = await start(command, { files, ...flags }, env).ended;
  if (run.code !== code) throw new Error(`Exit code ${run.code}:\n${run.stderr}`);
  return run;
}

/** By product, the kinds of cause that make it stale. */
export const causesIn = ({ products }) =>
  Object.fromEntries(
    products.map(({ product, causes }) => [product, causes.map((cause) => cause.split(':')[0])]),
  );

export async function until(look) {
  for (;;) {
    const found = await look();
    if (found) return found;
    await sleep(100);
  }
}

/** The names of the activities that a run and all below it have scheduled. */
export async function activitiesOf(client, workflowId, runId) {
  const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
  const names = events.flatMap(
    (event) => event.activityTaskScheduledEventAttributes?.activityType.name ?? [],
  );
  for (const event of events) {
    const child = event.childWorkflowExecutionStartedEventAttributes?.workflowExecution;
    if (child) names.push(...(await activitiesOf(client, child.workflowId, child.runId)));
  }
  return names;
}
