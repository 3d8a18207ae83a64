/// <reference types="jest" />
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const DATA = resolve(ROOT, process.env.NEARBLUE_REFERENCE_DATA ?? '../shared/data');
export const PYTHON = process.env.NEARBLUE_PYTHON;
const GIS_PYTHON = process.env.NEARBLUE_GIS_PYTHON;
export const BROWSER = process.env.NEARBLUE_BROWSER;
export const SEAWEEDFS = process.env.NEARBLUE_SEAWEEDFS;

const ABSENT = {
  data: !existsSync(DATA) && `no reference data at ${DATA}`,
  python: !PYTHON && 'no Python',
  gdal: !GIS_PYTHON && 'no GDAL',
  browser: !BROWSER && 'no Chromium',
  seaweedfs: !SEAWEEDFS && 'no SeaweedFS',
  tensorflow: !process.env.NEARBLUE_HAS_TENSORFLOW && 'no native TensorFlow',
};

export const reference = (path: string) => join(DATA, path);

/** The files under a folder of the reference data; none if that is absent. */
export function referenceFiles(folder: string, pattern: RegExp): string[] {
  if (!existsSync(DATA)) return [];
  const names = readdirSync(reference(folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name))
    .map((name) => join(reference(folder), name))
    .sort();
}

/** `describe`, but skipped, with the reason in its title, where something that it needs is absent. */
export function describeWith(
  ...needs: (keyof typeof ABSENT)[]
): (title: string, body: () => void) => void {
  const reasons = needs.flatMap((need) => ABSENT[need] || []);
  return (title, body) => {
    if (reasons.length === 0) describe(title, body);
    else describe.skip(`${title} (skipped: ${reasons.join(', ')})`, body);
  };
}

const pathOf = (script: string) => join(ROOT, 'tools/testing/python', script);

function answerOf(program = 'python3', args: string[], request: object, env: object): unknown {
  const { status, stdout, stderr } = spawnSync(program, args, {
    input: JSON.stringify(request),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, ...env, ORT_DISABLE_TELEMETRY: '1' },
  });
  if (status !== 0) throw new Error(`${args[args.length - 1]} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Runs one of the independent checks in `tools/testing/python`, and gives the JSON that it prints. */
export function python(script: string, request: object, env: object = {}): unknown {
  const socket = process.env.NEARBLUE_PYTHON_SOCKET;
  const server = socket ? ['-S', pathOf('fork_server.py'), socket] : [];
  return answerOf(PYTHON, [...server, pathOf(script)], request, env);
}

/** The same, with conda-forge's GDAL. */
export const gisPython = (script: string, request: object) =>
  answerOf(GIS_PYTHON, [pathOf(script)], request, {});

/** Gives a function that makes empty folders, which are removed after the file's tests. */
export function scratchFolders(): () => string {
  const folders: string[] = [];
  // Unlike rmSync, this lists a folder again when it retries, and a server may still be writing there.
  afterAll(async () => {
    for (const folder of folders) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return () => {
    folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'nearblue-'))));
    return folders[folders.length - 1];
  };
}

/** Property tests are seeded, so that a failure comes back. */
export const SEEDED = { seed: 20211, numRuns: 200 };
