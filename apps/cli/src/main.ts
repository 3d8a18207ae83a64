#!/usr/bin/env node
import { InputError, messageOf } from '@nearblue/core/errors';
import { CommanderError } from 'commander';
import { createProgram, withDefaultCommand } from './program';
import { printJson, say } from './terminal';

async function run(args: string[]): Promise<number> {
  let code = 0;
  try {
    await createProgram((result) => (code = result)).parseAsync(withDefaultCommand(args), {
      from: 'user',
    });
    return code;
  } catch (error) {
    const usage = error instanceof CommanderError;
    if (usage && error.exitCode === 0) return 0;
    if (args.includes('--json')) printJson({ products: [], errors: [messageOf(error)] });
    // Commander has already printed its own errors.
    if (!usage) say(`error: ${messageOf(error)}`);
    if (process.env.NEARBLUE_LOG) console.error(error);
    return usage || error instanceof InputError ? 2 : 1;
  }
}

// A reader that has gone away, as after "| head", is no reason to abandon a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const code = await run(process.argv.slice(2));
// Exit once the output has drained: workers whose server has died would keep the process alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
