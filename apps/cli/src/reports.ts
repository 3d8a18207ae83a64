import { extname, join } from 'node:path';
import { createStore, keyOf } from '@nearblue/store';
import { writeOutput } from '@nearblue/core/text';
import { storeOf, type Options } from './options';
import { outputPath } from './station-options';
import { answer } from './terminal';

/** A result, its page, and for some a table. */
export interface Report {
  result: object;
  html: string;
  csv?: string;
}

async function save(
  kind: string,
  texts: Record<string, string>,
  options: Options,
): Promise<Record<string, string>> {
  const { out, files = [] } = options;
  const paths: Record<string, string> = {};
  if (out === undefined) {
    const [store, folder] = [
      await createStore(storeOf(options)),
      `reports/${kind}-${keyOf(texts)}`,
    ];
    for (const [extension, text] of Object.entries(texts)) {
      await store.put(`${folder}/report.${extension}`, Buffer.from(text));
      paths[extension] = store.locate(`${folder}/report.${extension}`);
    }
    return paths;
  }
  const named = extname(out).slice(1).toLowerCase();
  const stem = Object.hasOwn(texts, named) ? out.slice(0, -named.length - 1) : join(out, 'report');
  for (const extension of Object.keys(texts))
    paths[extension] = outputPath(extension === named ? out : `${stem}.${extension}`, files);
  for (const [extension, text] of Object.entries(texts)) await writeOutput(paths[extension], text);
  return paths;
}

/** Writes a report's files to `--out`, or else into the store, and prints the result. */
export async function deliver(
  kind: string,
  { result, html, csv }: Report,
  lines: readonly string[],
  options: Options,
): Promise<number> {
  const paths = await save(
    kind,
    { html, json: `${JSON.stringify(result, null, 2)}\n`, ...(csv && { csv }) },
    options,
  );
  const files = Object.entries(paths).map(
    ([extension, path]) => `${extension.toUpperCase().padEnd(6)}${path}`,
  );
  return answer(options, { ...result, ...paths }, [...lines, '', ...files]);
}
