import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SEARCH_ATTRIBUTES } from './search-attributes';
import { HOST } from './sharing';

/** With the log, `NORMAL` loses nothing when a process dies, and does not wait for the disk at each commit. */
const PRAGMAS = ['journal_mode=WAL', 'synchronous=NORMAL'];

const SETTINGS = [
  'frontend.enableServerVersionCheck=false',
  // The next start repeats every task since the last acknowledgement, which by default is up to 30 s old.
  'history.transferProcessorUpdateAckInterval="1s"',
  'history.visibilityProcessorUpdateAckInterval="1s"',
];

/** By default a queue has four parts, between which a few workers' tasks wait to be forwarded. */
const WHOLE_QUEUES = [
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
];

/** A database that was made with four parts keeps them, since tasks may be waiting in any. */
function hasWholeQueues(folder: string, database: string): boolean {
  const marker = join(folder, 'whole-queues');
  if (!existsSync(database)) writeFileSync(marker, '');
  return existsSync(marker);
}

/** The Temporal CLI's arguments for the server of a folder. */
export function serverFlags(folder: string, port: string, uiPort: string): string[] {
  const database = join(folder, 'temporal.db');
  const settings = [...SETTINGS, ...(hasWholeQueues(folder, database) ? WHOLE_QUEUES : [])];
  return [
    ...['server', 'start-dev', '--ip', HOST, '--port', port, '--ui-port', uiPort],
    ...['--log-level', 'error', '--db-filename', database],
    ...PRAGMAS.flatMap((pragma) => ['--sqlite-pragma', pragma]),
    ...settings.flatMap((setting) => ['--dynamic-config-value', setting]),
    ...Object.values(SEARCH_ATTRIBUTES).flatMap((name) => [
      '--search-attribute',
      `${name}=Keyword`,
    ]),
  ];
}
