import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATABASE } from './database';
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
function hasWholeQueues(folder: string): boolean {
  const marker = join(folder, 'whole-queues');
  if (!existsSync(join(folder, DATABASE))) writeFileSync(marker, '');
  return existsSync(marker);
}

/** The Temporal CLI's arguments, for running in the folder: it would read `#`, `?` and `%` in a path as in a URL. */
export function serverFlags(folder: string, port: string, uiPort: string): string[] {
  const settings = [...SETTINGS, ...(hasWholeQueues(folder) ? WHOLE_QUEUES : [])];
  return [
    ...['server', 'start-dev', '--ip', HOST, '--port', port, '--ui-port', uiPort],
    ...['--log-level', 'error', '--db-filename', DATABASE],
    ...PRAGMAS.flatMap((pragma) => ['--sqlite-pragma', pragma]),
    ...settings.flatMap((setting) => ['--dynamic-config-value', setting]),
    ...Object.values(SEARCH_ATTRIBUTES).flatMap((name) => [
      '--search-attribute',
      `${name}=Keyword`,
    ]),
  ];
}
