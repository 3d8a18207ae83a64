// The parts that an operation's schema is made of. Each takes a value's natural types, and brings
// them to the text that the command line gives, so that all callers are then checked alike.
import * as z from 'zod';

export interface Flag {
  help: string;
  /** What `--help` calls its value, as in `<a,b>`. A switch has none. */
  value?: string;
  /** What it is when left out, in words. `--help` adds it, unless `help` marks it already. */
  default?: string;
  /** It is an argument of the command, and not a flag. */
  argument?: true;
  /** The command line takes it several times. */
  repeat?: true;
  /** A switch that is on unless `--no-NAME` is given. */
  negated?: true;
  /** Its heading in `--help`. */
  group?: string;
  /** The settings file takes it too. A path there is relative to the file. */
  setting?: true | 'path';
  /** The console's form takes it too. */
  form?: FormHints;
}

export interface FormHints {
  label: string;
  group: 'job' | 'timing' | 'files' | 'methods';
  /** In place of one that only lists the choices. */
  help?: string;
  example?: string;
  choices?: readonly string[];
}

export type Shape = Record<string, z.ZodType>;

export interface Operation<Fields extends Shape = Shape> {
  description: string;
  schema: z.ZodObject<Fields, z.core.$strict>;
  /** What `--help` says after the flags. */
  epilogue?: string;
}

const FLAGS = new WeakMap<object, Flag>();

export const flagOf = (field: z.core.$ZodType): Flag => FLAGS.get(field) ?? { help: '' };

function described<Field extends z.ZodType>(field: Field, flag: Flag): Field {
  FLAGS.set(field, flag);
  return field;
}

/** The same field, with other words. */
export const reworded = <Field extends z.ZodType>(field: Field, changes: Partial<Flag>) =>
  described(field.clone(), { ...flagOf(field), ...changes });

export const rewordAll = <Fields extends Shape>(
  fields: Fields,
  changes: (flag: Flag) => Partial<Flag>,
) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, reworded(field, changes(flagOf(field)))]),
  ) as Fields;

export const grouped = <Fields extends Shape>(group: string, fields: Fields) =>
  rewordAll(fields, () => ({ group }));

type More = Omit<Flag, 'help' | 'value'>;

const kind =
  <Type extends z.ZodType>(type: Type) =>
  (value: string, help: string, more?: More) =>
    described(type.optional(), { value, help, ...more });

const TEXT = z.string('give one value, as text');
const NUMERIC = z.union([z.number(), z.string()], 'give one value').transform(String);
const listOf = (item: z.ZodType<string, string | number>) =>
  z
    .array(item)
    .readonly()
    .transform((items) => items.join());
const PAIRS = z
  .record(z.string(), NUMERIC)
  .transform((values) => Object.entries(values).map((pair) => pair.join('=')));
const NOT_A_LIST = 'give a list, such as [a, b]';
const SEVERAL = z
  .union([z.string(), z.array(z.string()).min(1, NOT_A_LIST).readonly()], NOT_A_LIST)
  .transform((items) => [items].flat());
const SWITCH = z.boolean('give true or false');

export const text = kind(TEXT);
export const numeric = kind(NUMERIC);
export const list = kind(
  z
    .union([z.string(), z.array(z.string()).readonly()], NOT_A_LIST)
    .transform((items) => [items].flat().join()),
);
export const numbers = kind(z.union([NUMERIC, listOf(NUMERIC)], NOT_A_LIST));
/** Values that may hold commas, such as files, and so stay apart. */
export const several = kind(SEVERAL);
export const columnPairs = kind(
  z.union(
    [TEXT.transform((pair) => [pair]), z.array(TEXT), PAIRS],
    'give lines such as "lat: GPS_Y"',
  ),
);
export const numberPairs = kind(
  z.union(
    [TEXT, listOf(NUMERIC), PAIRS.transform((pairs) => pairs.join())],
    'give lines such as "aot: 0.1"',
  ),
);

export const toggle = (help: string, more?: More) =>
  described(SWITCH.optional(), { help, ...more });
export const onUnless = (help: string) => described(SWITCH.default(true), { help, negated: true });

export const argument = (value: string, help: string) =>
  described(TEXT.clone(), { value, help, argument: true });
export const argumentList = (value: string, help: string) =>
  described(SEVERAL.clone(), { value, help, argument: true });
export const optional = <Field extends z.ZodType>(field: Field) =>
  described(field.optional(), flagOf(field));

export const operation = <Fields extends Shape>(
  description: string,
  fields: Fields,
  epilogue?: string,
): Operation<Fields> => ({ description, schema: z.strictObject(fields), epilogue });

/** A flag's help, with its default. */
export const helpOf = ({ help, default: standard }: Flag) =>
  standard === undefined || help.includes('(default') ? help : `${help} (default: ${standard})`;
