// The schemas as JSON Schema, from which the build writes the declarations of the options.
import * as z from 'zod';
import { flagOf, helpOf, reworded } from './flag';
import { GLOBAL, OPERATIONS } from './index';

const jsonSchemaOf = (schema: z.ZodType) =>
  z.toJSONSchema(schema, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      const flag = flagOf(zodSchema);
      if (flag.help) jsonSchema.description = `${flag.negated ? 'false: ' : ''}${helpOf(flag)}`;
    },
  });

const schemas = Object.entries(OPERATIONS).map(([name, { schema }]) => [name, schema] as const);

export const JSON_SCHEMAS = {
  GlobalOptions: jsonSchemaOf(
    GLOBAL.extend({ config: reworded(GLOBAL.shape.config, { default: 'none' }) }),
  ),
  Inputs: jsonSchemaOf(z.object(Object.fromEntries(schemas))),
};
