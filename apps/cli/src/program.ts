// The command line, built from the operations' schemas.
import {
  assetPath,
  dashed,
  flagOf,
  GLOBAL,
  helpOf,
  SECTIONS,
  VERSION,
  type Flag,
  type Operation,
  type OperationName,
} from '@nearblue/sdk/commands';
import { Command, Option } from 'commander';

const START_HELP = `
To begin:
  nearblue demo                  needs no login
  nearblue doctor                checks this machine and your Earthdata login
  nearblue reprocess --help      each command has its own

The manual starts at ${assetPath('README.md')}`;

/** The commands that only hold others. */
const PARENTS: Record<string, string> = {
  models: 'the registry of models',
  runs: 'follow and cancel runs',
  schedule: 'runs that repeat',
};

type Action = (name: OperationName, flags: Record<string, unknown>) => Promise<void> | void;

function optionOf(key: string, flag: Flag): Option {
  const { value, negated, repeat, group } = flag;
  const name = `--${negated ? 'no-' : ''}${dashed(key)}`;
  const option = new Option(value ? `${name} ${value}` : name, helpOf(flag));
  if (group) option.helpGroup(group);
  if (repeat) option.argParser((text, before: string[] | undefined) => [...(before ?? []), text]);
  return option;
}

function define(command: Command, name: OperationName, operation: Operation, act: Action): void {
  const { description, schema, epilogue } = operation;
  const fields = Object.entries(schema.shape);
  for (const [key, field] of fields) {
    const flag = flagOf(field);
    if (flag.argument) command.argument(flag.value ?? '', flag.help);
    else command.addOption(optionOf(key, flag));
  }
  if (epilogue) command.addHelpText('after', epilogue);
  command.description(description).action(() => {
    const given = fields
      .filter(([, field]) => flagOf(field).argument)
      .map(([key, field], i): [string, unknown] => {
        const value: unknown = command.processedArgs[i];
        if (!Array.isArray(value)) return [key, value];
        if (value.length === 0) return [key, undefined];
        // Where the schema has one text, the shell has split it into words.
        return [key, field.safeParse(value).success ? value : value.join(' ')];
      });
    return act(name, { ...command.optsWithGlobals(), ...Object.fromEntries(given) });
  });
}

/** `act` receives the operation that was named, with its flags and arguments. */
export function createProgram(act: Action): Command {
  const { store, config, threads } = GLOBAL.shape;
  const program = new Command('nearblue')
    .description(
      "Near-ultraviolet ocean colour from NASA's visible record. With no command, it runs the demo.",
    )
    .version(VERSION)
    .addOption(optionOf('store', flagOf(store)))
    .option('--json', 'print the result as one JSON document')
    .addOption(optionOf('config', flagOf(config)))
    .addOption(optionOf('threads', flagOf(threads)))
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', START_HELP)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const parentOf = (word: string) =>
    program.commands.find((one) => one.name() === word) ??
    program.command(word).description(PARENTS[word]);

  for (const [heading, operations] of Object.entries(SECTIONS)) {
    program.commandsGroup(heading);
    for (const [name, operation] of Object.entries(operations)) {
      const [first, second] = name.split(' ');
      const command = second ? parentOf(first).command(second) : program.command(first);
      define(command, name as OperationName, operation, act);
    }
  }
  return program.helpCommand(true);
}

/** Adds `demo` where the arguments are only flags, so that a mistyped command is still an error. */
export function withDefaultCommand(args: readonly string[]): string[] {
  const isValue = (i: number) => /^--(?!json$)[^=]+$/.test(args[i - 1] ?? '');
  const named = args.some(
    (arg, i) => /^(-h|--help|-V|--version)$/.test(arg) || (!arg.startsWith('-') && !isValue(i)),
  );
  return named ? [...args] : ['demo', ...args];
}
