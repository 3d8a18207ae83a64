// One schema for each operation. Its flags, settings, console form and type all come from that.
import * as z from 'zod';
import { ANALYSIS } from './analysis';
import { CONFIG_FILE } from './defaults';
import { numeric, text, type Operation } from './flag';
import { MAPS } from './maps';
import { MODELS } from './models';
import { OPERATING, SET_UP } from './operations';
import { RECORDS } from './records';
import { STATIONS } from './stations';

/** By their headings in `--help`. */
export const SECTIONS: Record<string, Record<string, Operation>> = {
  'Maps:': MAPS,
  'Records:': RECORDS,
  'Stations:': STATIONS,
  'Analysis:': ANALYSIS,
  'Models:': MODELS,
  'Operations:': OPERATING,
  'Set-up:': SET_UP,
};

export const OPERATIONS = {
  ...MAPS,
  ...RECORDS,
  ...STATIONS,
  ...ANALYSIS,
  ...MODELS,
  ...OPERATING,
  ...SET_UP,
};

export type OperationName = keyof typeof OPERATIONS;

/** What every operation takes. The command line has no flag for `earthdata`. */
export const GLOBAL = z.strictObject({
  store: text('<place>', 'a folder or s3://bucket/folder for the results', {
    default: 'NEARBLUE_STORE, else ./nearblue-store',
    setting: 'path',
  }),
  config: text('<file>', 'settings, named like the flags', { default: `./${CONFIG_FILE}` }),
  threads: numeric('<n>', 'threads for pixel work', { default: 'one a core', setting: true }),
  earthdata: z
    .record(z.string(), z.unknown(), 'give indented lines such as "connections: 2"')
    .optional(),
});

type SchemaOf<Name extends OperationName> = (typeof OPERATIONS)[Name]['schema'];

/** Each operation's flags, as a caller gives them. */
export type Inputs = { [Name in OperationName]: z.input<SchemaOf<Name>> };
export type GlobalOptions = z.input<typeof GLOBAL>;

/** The same once they are checked. */
export type FlagsOf<Name extends OperationName> = z.output<SchemaOf<Name>>;

type Parsed = Exclude<FlagsOf<OperationName>, Record<string, never>> | z.output<typeof GLOBAL>;
type KeyIn<Union> = Union extends unknown ? keyof Union : never;
type ValueIn<Union, Key> = Union extends unknown
  ? Key extends keyof Union
    ? Union[Key]
    : never
  : never;

/** Any operation's flags. The settings file gives each operation those of the others too. */
export type Flags = { [Key in KeyIn<Parsed>]?: ValueIn<Parsed, Key> };
