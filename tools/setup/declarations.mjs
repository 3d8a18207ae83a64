// Writes the library's declarations as one file that imports nothing. Its public files are declared
// as they are written. The types that they take from the rest are written out in full, and the
// options come from the schemas themselves, with each flag's help and the products' own settings.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './shell.mjs';
import { typeWriter } from './type-writer.mjs';

const SDK = join(ROOT, 'libs/sdk/src');
const PUBLIC_FILES = ['errors.ts', 'types.ts', 'library.ts'];
const BORROWED = { Progress: 'caller.ts', Results: 'handlers.ts' };

/** @typedef {import('zod').z.core.JSONSchema.JSONSchema} JsonSchema */

/** @param {string | undefined} text */
const comment = (text) => (text ? `/** ${text} */\n` : '');

/** @param {JsonSchema} schema @returns {string} */
function typeOf({ anyOf, type, items, properties, required = [], additionalProperties }) {
  const of = (/** @type {unknown} */ part) => typeOf(/** @type {JsonSchema} */ (part));
  if (anyOf) return anyOf.map(of).join(' | ');
  if (type === 'array') return `readonly (${of(items)})[]`;
  if (type !== 'object') return [type ?? 'unknown'].flat().join(' | ');
  if (!properties) return `Readonly<Record<string, ${of(additionalProperties)}>>`;
  const members = Object.entries(properties).map(
    ([name, part]) =>
      `${comment(/** @type {JsonSchema} */ (part).description)}'${name}'${required.includes(name) ? '' : '?'}: ${of(part)}${required.includes(name) ? '' : ' | undefined'};`,
  );
  return `{\n${members.join('\n')}\n}`;
}

async function optionTypes() {
  const { build } = await import('esbuild');
  const outfile = join(ROOT, 'dist/schemas.mjs');
  await build({
    ...{ entryPoints: [join(SDK, 'schemas/json-schemas.ts')], outfile },
    ...{ bundle: true, format: 'esm', platform: 'node', packages: 'external' },
  });
  /** @type {{ JSON_SCHEMAS: Record<string, JsonSchema> }} */
  const { JSON_SCHEMAS } = await import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
  return Object.entries(JSON_SCHEMAS).map(
    ([name, schema]) => `export interface ${name} ${typeOf(schema)}`,
  );
}

export async function writeDeclarations() {
  const { default: ts } = await import('typescript');
  const own = PUBLIC_FILES.map((file) => {
    const source = readFileSync(join(SDK, file), 'utf8');
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, {
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0)
      throw new Error(
        `${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`,
      );
    return outputText.replace(/^(import [^;]*|export \{\});\n/gm, '');
  });
  const borrowed = Object.entries(BORROWED).map(([name, file]) => ({
    name,
    file: join(SDK, file),
  }));
  const parts = [...own, ...(await optionTypes()), ...typeWriter(ts, borrowed)];
  const { format } = await import('prettier');
  const text = await format(parts.join('\n\n'), {
    parser: 'typescript',
    singleQuote: true,
    printWidth: 100,
  });
  writeFileSync(join(ROOT, 'dist/index.d.ts'), text);
}
