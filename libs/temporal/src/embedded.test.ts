import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { joinEmbeddedServer } from './embedded';
import { findTemporal } from './program';
import { isListening } from './sharing';

const scratch = scratchFolders();
const quiet = () => undefined;

test.each(['--port', '--ui-port'])(
  'the server starts although its first %s is taken',
  async (flag) => {
    const [real, folder, { PATH }] = [await findTemporal(quiet), scratch(), process.env];
    const [taken, squatter] = [join(folder, 'taken'), join(folder, 'squatter.cjs')];
    writeFileSync(
      squatter,
      `const args = process.argv.slice(2);
    require('net').createServer().listen(Number(args[args.indexOf('${flag}') + 1]), '127.0.0.1', () => {
      require('fs').writeFileSync('${taken}', '');
      process.exit(require('child_process').spawnSync('${real}', args, { stdio: 'inherit' }).status);
    });`,
    );
    writeFileSync(
      join(folder, 'temporal'),
      `#!/bin/sh
    if [ "$3" = --help ] || [ -e '${taken}' ]; then exec '${real}' "$@"; fi
    exec '${process.execPath}' '${squatter}' "$@"`,
      { mode: 0o755 },
    );
    process.env.PATH = folder + delimiter + PATH;
    const server = await joinEmbeddedServer(scratch(), quiet).finally(
      () => (process.env.PATH = PATH),
    );
    const listening = await isListening(Number(server.address.split(':')[1]));
    await server.release();
    expect([existsSync(taken), listening]).toEqual([true, true]);
  },
);
