// The forms, from the operations' schemas. A flag with no hints for a form cannot be given in one.
import { dashed } from '@nearblue/core/text';
import type { Control, FormField } from '@nearblue/jobs/api';
import { PRODUCTS } from '@nearblue/products';
import { findSensor, SENSOR_IDS } from '@nearblue/sensors';
import type { Settled } from '../caller';
import { givenFor } from '../options/product-settings';
import { OPERATIONS } from '../schemas';
import { flagOf, type FormHints, type Shape } from '../schemas/flag';
import { JOB } from '../schemas/job-flags';
import { WITH_METHODS } from '../schemas/product-flags';

export type FormCommand = 'reprocess' | 'schedule create' | 'record';

/** The controls that are made from the catalogue. */
const CONTROLS: Partial<Record<string, Control>> = {
  products: {
    kind: 'many',
    choices: PRODUCTS.map(({ name, title }) => ({ value: name, title })),
  },
  sensors: {
    kind: 'many',
    choices: SENSOR_IDS.map((id) => ({ value: id, title: findSensor(id).title })),
  },
  method: {
    kind: 'methods',
    products: WITH_METHODS,
  },
};

function controlOf(isSwitch: boolean, { choices, example }: FormHints): Control {
  if (choices) return { kind: 'one', choices: choices.map((value) => ({ value })) };
  return isSwitch ? { kind: 'switch' } : { kind: 'text', example };
}

/** The flags that a command's form takes, in the form's order. */
export const allowedFor = (command: FormCommand) =>
  Object.entries<Shape[string]>(
    command === 'record' ? OPERATIONS.record.schema.shape : JOB,
  ).flatMap(([key, field]) => {
    const { form, value, ...flag } = flagOf(field);
    return form && key in OPERATIONS[command].schema.shape
      ? { key, name: dashed(key), isSwitch: value === undefined, form, flag }
      : [];
  });

export function fieldsFor(command: FormCommand, settings: Settled): FormField[] {
  return allowedFor(command).map(({ key, name, isSwitch, form, flag }) => {
    const { label, group, help = flag.help } = form;
    // The settings file's period is that of a run, and a record takes none from it.
    const preset = command === 'record' && key === 'period' ? undefined : givenFor(settings, key);
    return {
      ...{ name, label, group, ...(CONTROLS[key] ?? controlOf(isSwitch, form)), help },
      standard: flag.default,
      preset: preset === undefined || preset === false ? undefined : String(preset),
    };
  });
}

export const flagLabels = () =>
  Object.fromEntries(
    (['record', 'reprocess', 'schedule create'] as const)
      .flatMap(allowedFor)
      .map(({ name, form }) => [name, form.label]),
  );
