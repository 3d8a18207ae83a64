// The programs are bundled with their dependencies. Node.js takes seconds to find and read those as
// a thousand files, in every command and again in every thread. So package.json's `dependencies`
// hold only what is still loaded from node_modules, and a bundled package is a development one.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { licencesOf } from './licences.mjs';
import { ROOT } from './shell.mjs';

const SHARED = join(ROOT, 'dist/shared');

const ENTRY_POINTS = {
  cli: 'apps/cli/src/main.ts',
  thread: 'apps/worker/src/thread.ts',
  keeper: 'libs/temporal/src/keeper.ts',
  trainer: 'libs/stages/training/src/trainer.ts',
  models: 'tools/models/src/main.ts',
  bench: 'tools/bench/src/main.ts',
  floor: 'tools/bench/src/floor.ts',
  fixtures: 'tools/fixtures/src/main.ts',
  'stand-in': 'libs/simulator/src/stand-in/main.ts',
  // Temporal's worker looks for this beside its own code.
  'shared/workflow-worker-thread': '@temporalio/worker/lib/workflow/workflow-worker-thread.js',
};

/** These are native, or look for files or packages from their own folders. */
const EXTERNAL = [
  '@tensorflow/*',
  'canvas',
  'onnxruntime-node',
  'piscina',
  'playwright-core',
  '@toondepauw/node-zstd',
];

/** Code that takes the place of a file of Temporal's SDK, whose version is pinned. */
const REPLACED = [
  {
    // It loads webpack, and the workflows are bundled already.
    filter: /@temporalio.worker.lib.workflow.bundler\.js$/,
    contents: 'exports.defaultWorkflowInterceptorModules = [];',
  },
  {
    // It finds the native library, and so must run where that is installed.
    filter: /@temporalio.core-bridge.common\.js$/,
    contents: `import { createRequire } from 'node:module';
      export const { getPrebuiltPath } = createRequire(import.meta.url)('@temporalio/core-bridge/common.js');`,
  },
];

/**
 * Moves libhdf5 to a file of its own. h5wasm holds it in a string of 4 MB, which is slow to parse.
 * @param {{ path: string }} file
 */
function withoutHdf5({ path }) {
  const code = readFileSync(path, 'utf8');
  const [start, end] = [code.indexOf("binaryDecode('"), code.indexOf('}function getBinarySync(')];
  const literal = code.slice(start + 'binaryDecode'.length, end);
  const decoder = /function binaryDecode\(.*?return o}/.exec(code)?.[0];
  if (start < 0 || end < start || !decoder) throw new Error(`${path} has a new layout`);
  writeFileSync(join(SHARED, 'hdf5.wasm'), runInNewContext(`(${decoder})${literal}`));
  const read = "readHdf5(new URL('hdf5.wasm', import.meta.url))";
  return {
    contents: `import { readFileSync as readHdf5 } from 'node:fs'; ${code.slice(0, start)}${read}${code.slice(end)}`,
  };
}

/**
 * Leaves out the API of Temporal Cloud's own administration, which the SDK does not call. It is a
 * quarter of the definitions that each command builds, and builds again for its workflows.
 * @param {{ path: string }} file
 */
function withoutCloudApi({ path }) {
  const code = readFileSync(path, 'utf8');
  const [start, end] = [
    code.indexOf('.addJSON(') + '.addJSON('.length,
    code.lastIndexOf('});') + 1,
  ];
  /** @type {{ temporal: { nested: { api: { nested: { cloud?: object } } } } }} */
  const definitions = JSON.parse(code.slice(start, end));
  delete definitions.temporal.nested.api.nested.cloud;
  const parsed = `JSON.parse(${JSON.stringify(JSON.stringify(definitions))})`;
  return { contents: code.slice(0, start) + parsed + code.slice(end) };
}

/** @type {import('esbuild').Plugin} */
const replacing = {
  name: 'replacing',
  setup(build) {
    for (const { filter, contents } of REPLACED) build.onLoad({ filter }, () => ({ contents }));
    build.onLoad({ filter: /h5wasm.dist.node.hdf5_util\.js$/ }, withoutHdf5);
    build.onLoad({ filter: /@temporalio.proto.protos.json-module\.js$/ }, withoutCloudApi);
  },
};

export async function bundlePrograms() {
  const { build } = await import('esbuild');
  mkdirSync(SHARED, { recursive: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRY_POINTS,
    outdir: 'dist',
    chunkNames: 'shared/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Every command and thread parses this text. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    external: EXTERNAL,
    plugins: [replacing],
    // What CommonJS packages expect, and an ES module lacks.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    define: { __dirname: 'import.meta.dirname' },
    metafile: true,
    logLevel: 'warning',
  });
  // The worker reads workflows' stack traces with this, which it also expects beside its code.
  const fromWorker = createRequire(createRequire(import.meta.url).resolve('@temporalio/worker'));
  copyFileSync(fromWorker.resolve('source-map/lib/mappings.wasm'), join(SHARED, 'mappings.wasm'));
  writeFileSync(join(SHARED, 'licences.md'), licencesOf(Object.keys(metafile.inputs)));
  chmodSync(join(ROOT, 'dist/cli.js'), 0o755);
}
