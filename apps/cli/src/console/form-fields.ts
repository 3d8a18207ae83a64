// The flags that a form may give. Their help and defaults are those of `--help`.
import type { Control, FormField } from '@nearblue/jobs/api';
import { FROM_AIR, FROM_RADIANCES, REFLECTANCE, RETRIEVED } from '@nearblue/products';
import { RESOLUTIONS } from '@nearblue/core/grid';
import { LEVELS } from '@nearblue/jobs';
import { SPANS } from '@nearblue/core/periods';
import { INSTRUMENT_IDS } from '@nearblue/sensors';
import { dashed } from '@nearblue/core/text';
import { givenFor, SETTINGS } from '../choices';
import type { Options } from '../options';
import { createProgram } from '../program';
import { RETRIEVAL_UNITS } from '../request';
import { OVERLAPS } from '../schedule-choices';

export type FormCommand = 'reprocess' | 'schedule create';

type Row = [name: string, label: string, group: FormField['group'], Control, help?: string];

const text = (example?: string): Control => ({ kind: 'text', example });
const oneOf = (values: readonly string[]): Control => ({
  kind: 'one',
  choices: values.map((value) => ({ value })),
});
const SWITCH: Control = { kind: 'switch' };

const PRODUCTS: Control = {
  kind: 'many',
  choices: [
    { value: REFLECTANCE, title: 'Remote-sensing reflectance' },
    ...[...RETRIEVED, ...FROM_AIR, ...FROM_RADIANCES].map(({ name, title }) => ({
      value: name,
      title,
    })),
  ],
};
const METHODS: Control = {
  kind: 'methods',
  products: RETRIEVED.flatMap(({ name, methods }) => (methods.length > 0 ? { name, methods } : [])),
};

/**
 * The whitelist. It has nothing that says where to write, how to reach NASA, or which file to read:
 * of the products' own settings it takes only numbers. A row has its own help where that of `--help`
 * only lists the choices.
 */
const ROWS: Row[] = [
  ['sensor', 'Sensor', 'job', oneOf(INSTRUMENT_IDS), ''],
  [
    'period',
    'Period',
    'job',
    text('2012-OND'),
    'such as 2012-OND, 2019-03, 2007-05-25 or 2012-JFM..2014-OND',
  ],
  ['climatology', 'Climatology', 'job', SWITCH],
  ['source', 'Source', 'job', text()],
  ['resolution', 'Resolution', 'job', oneOf(RESOLUTIONS), ''],
  ['bbox', 'Box', 'job', text('W,S,E,N')],
  ['variables', 'Variables', 'job', text()],
  ['products', 'Products', 'job', PRODUCTS, ''],
  ['span', 'Span', 'timing', oneOf(SPANS), 'the kind of period that it keeps current'],
  ['cron', 'Cron', 'timing', text()],
  ['overlap', 'Overlap', 'timing', oneOf(Object.keys(OVERLAPS)), 'if the last run is still going'],
  ['catch-up', 'Catch-up', 'timing', text()],
  ['paused', 'Paused', 'timing', SWITCH, 'start no runs until it is resumed'],
  ['level', 'Level', 'files', oneOf(LEVELS), ''],
  ['max-failed', 'Most failed granules', 'files', text()],
  ['flags', 'Flags', 'files', text()],
  ['allow-flags', 'Allowed flags', 'files', text()],
  ['atmosphere', 'Atmosphere', 'files', text()],
  ['assume', 'Assumed values', 'files', text('name=value, name=value')],
  ['radiances', 'Radiances', 'files', text()],
  ['keep-granules', 'Keep granules', 'files', SWITCH],
  ['method', 'Methods', 'methods', METHODS, ''],
  ['retrieve-per', 'Retrieve per', 'methods', oneOf(RETRIEVAL_UNITS)],
  ['iops', 'IOPs', 'methods', SWITCH],
  ...SETTINGS.flatMap((setting): Row[] =>
    setting.kind === 'number' || setting.kind === 'numbers'
      ? [[dashed(setting.name), `${dashed(setting.name)} (${setting.units})`, 'methods', text()]]
      : [],
  ),
];

const PROGRAM = createProgram(() => undefined);

export const definedFor = (command: FormCommand) =>
  command
    .split(' ')
    .reduce((parent, word) => parent.commands.find((one) => one.name() === word) ?? parent, PROGRAM)
    .options;

/** Each row that the command takes, with the flag's definition. */
export const allowedFor = (command: FormCommand) =>
  ROWS.flatMap((row) =>
    definedFor(command).flatMap((option) => (option.name() === row[0] ? { row, option } : [])),
  );

const DEFAULT_AT_END = / \(default: "?(.*?)"?\)$/;
const DEFAULT_WITHIN = /^(\w+)[^;]* \(default\)/;

export function fieldsFor(command: FormCommand, settings: Options): FormField[] {
  return allowedFor(command).map(({ row: [name, label, group, control, help], option }) => {
    const { description } = option;
    const preset = givenFor(settings, option.attributeName());
    return {
      ...{ name, label, group, ...control },
      help: help ?? description.replace(DEFAULT_AT_END, ''),
      standard:
        control.kind === 'methods'
          ? undefined
          : (DEFAULT_AT_END.exec(description) ?? DEFAULT_WITHIN.exec(description))?.[1],
      preset: preset === undefined || preset === false ? undefined : String(preset),
    };
  });
}
