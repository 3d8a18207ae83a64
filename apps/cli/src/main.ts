#!/usr/bin/env node
import {
  InputError,
  messageOf,
  perform,
  withSettings,
  type OperationName,
} from '@nearblue/sdk/commands';
import { CommanderError } from 'commander';
import { createProgram, withDefaultCommand } from './program';
import { printJson, printLines, say, terminalCaller } from './terminal';

/** Prints an operation's outcome in the form that was asked for, and gives the exit code. */
async function execute(name: OperationName, { json, ...flags }: Record<string, unknown>) {
  const settled = withSettings(name, flags);
  const options = { ...settled, ...terminalCaller(Boolean(json), settled.logFormat) };
  const { result, lines, failure } =
    name === 'up' || name === 'worker'
      ? await (await import('@nearblue/server'))[name](options)
      : await perform(name, options);
  if (json) printJson(result);
  else printLines(lines);
  for (const message of failure?.messages ?? []) say(`error: ${message}`);
  return failure ? (failure.badInput ? 2 : 1) : 0;
}

async function run(args: string[]): Promise<number> {
  let code = 0;
  try {
    const program = createProgram(async (name, flags) => {
      code = await execute(name, flags);
    });
    await program.parseAsync(withDefaultCommand(args), { from: 'user' });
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
