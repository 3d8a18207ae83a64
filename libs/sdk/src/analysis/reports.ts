import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { writeOutput } from '@nearblue/core/text';
import { createStore, isReadOnly, keyOf, putSealed, storeAt } from '@nearblue/store';
import type { Options } from '../caller';
import { outputPath } from '../options/stations';
import { storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';

/** A result, its page, and for some a table. */
export interface Report<Result> {
  result: Result;
  html: string;
  csv?: string;
}

export interface ReportPaths {
  html: string;
  json: string;
  csv?: string;
}

/** `--out`, or for a read-only store, a temporary folder. */
async function outOf(kind: string, options: Options): Promise<string | undefined> {
  if (options.out !== undefined || !(await isReadOnly(await storeAt(storeOf(options)))))
    return options.out;
  options.say(
    'the store is read-only, so the report goes to a temporary folder. --out chooses another',
  );
  return mkdtemp(join(tmpdir(), `nearblue-${kind}-`));
}

async function save(
  kind: string,
  texts: Record<string, string>,
  options: Options,
): Promise<Record<string, string>> {
  const { files = [] } = options;
  const out = await outOf(kind, options);
  const paths: Record<string, string> = {};
  if (out === undefined) {
    const [store, folder] = [
      await createStore(storeOf(options)),
      `reports/${kind}-${keyOf(texts)}`,
    ];
    await putSealed(store, folder, async (sealing) => {
      for (const [extension, text] of Object.entries(texts))
        await sealing.put(`${folder}/report.${extension}`, Buffer.from(text));
    });
    for (const extension of Object.keys(texts))
      paths[extension] = store.locate(`${folder}/report.${extension}`);
    return paths;
  }
  const named = extname(out).slice(1).toLowerCase();
  const stem = Object.hasOwn(texts, named) ? out.slice(0, -named.length - 1) : join(out, 'report');
  for (const extension of Object.keys(texts))
    paths[extension] = outputPath(extension === named ? out : `${stem}.${extension}`, files);
  for (const [extension, text] of Object.entries(texts)) await writeOutput(paths[extension], text);
  return paths;
}

/** Writes a report's files to `--out`, or else into the store, and gives the result with their paths. */
export async function deliver<Result extends object>(
  kind: string,
  { result, html, csv }: Report<Result>,
  lines: readonly string[],
  options: Options,
): Promise<Outcome<Result & ReportPaths>> {
  const paths = await save(
    kind,
    { html, json: `${JSON.stringify(result, null, 2)}\n`, ...(csv && { csv }) },
    options,
  );
  const files = Object.entries(paths).map(
    ([extension, path]) => `${extension.toUpperCase().padEnd(6)}${path}`,
  );
  return answer({ ...result, html: paths.html, json: paths.json, ...paths }, [
    ...lines,
    '',
    ...files,
  ]);
}
