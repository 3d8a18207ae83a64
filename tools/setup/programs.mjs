// The programs are bundled with their dependencies. Node.js takes seconds to find and read those as
// a thousand files, in every command and again in every thread. So package.json's `dependencies`
// hold only what is still loaded from node_modules, and a bundled package is a development one.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licencesOf } from './licences.mjs';
import { ROOT } from './shell.mjs';

const SHARED = join(ROOT, 'dist/shared');

export const ENTRY_POINTS = {
  cli: 'apps/cli/src/main.ts',
  index: 'libs/sdk/src/index.ts',
  thread: 'apps/worker/src/thread.ts',
  keeper: 'libs/temporal/src/keeper.ts',
  trainer: 'libs/stages/training/src/trainer.ts',
  models: 'tools/models/src/main.ts',
  bench: 'tools/bench/src/main.ts',
  floor: 'tools/bench/src/floor.ts',
  fixtures: 'tools/fixtures/src/main.ts',
  mutated: 'tools/mutations/src/reader.ts',
  seaweedfs: 'tools/setup/seaweedfs.ts',
  'stand-in': 'libs/simulator/src/stand-in/main.ts',
};

/** These are native, look for files or packages from their own folders, or load faster as they are. */
const EXTERNAL = [
  '@tensorflow/*',
  'canvas',
  'h5wasm',
  'onnxruntime-node',
  'piscina',
  'playwright-core',
  '@toondepauw/node-zstd',
];

/**
 * Has our imports of Temporal's installed packages made with `require`. They are CommonJS, and an
 * `import` would first have Node.js scan their files for the names that they export.
 * @type {import('esbuild').Plugin}
 */
const requireTemporal = {
  name: 'require-temporal',
  setup(build) {
    build.onResolve({ filter: /^@temporalio\// }, ({ path, kind }) =>
      kind === 'require-call' ? { path, external: true } : { path, namespace: 'require' },
    );
    build.onLoad({ filter: /./, namespace: 'require' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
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
    plugins: [requireTemporal],
    // What CommonJS packages expect, and an ES module lacks.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    define: { __dirname: 'import.meta.dirname' },
    metafile: true,
    logLevel: 'warning',
  });
  writeFileSync(join(SHARED, 'licences.md'), licencesOf(Object.keys(metafile.inputs)));
  chmodSync(join(ROOT, 'dist/cli.js'), 0o755);
}
