import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleConsole } from './console.mjs';
import { ROOT, say, whenChanged } from './shell.mjs';

const ENTRY_POINTS = {
  cli: 'apps/cli/src/main.ts',
  thread: 'apps/worker/src/thread.ts',
  keeper: 'tools/temporal/src/keeper.ts',
  trainer: 'libs/stages/training/src/trainer.ts',
  models: 'tools/models/src/main.ts',
  bench: 'tools/bench/src/main.ts',
  fixtures: 'tools/fixtures/src/main.ts',
  'stand-in': 'tools/stand-in/src/main.ts',
};

function sourceFiles() {
  return ['apps', 'libs', 'tools', 'workflows']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) =>
        join(folder, file),
      ),
    )
    .filter((file) => /\.(tsx?|mjs|json|css|html|svg)$/.test(file) && !file.endsWith('.test.ts'))
    .sort();
}

async function bundlePrograms() {
  const { build } = await import('esbuild');
  /** @type {{ dependencies: object, optionalDependencies: object, devDependencies: object }} */
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const { dependencies, optionalDependencies, devDependencies } = manifest;
  await build({
    absWorkingDir: ROOT,
    entryPoints: ENTRY_POINTS,
    outdir: 'dist',
    chunkNames: 'shared/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys({ ...dependencies, ...optionalDependencies, ...devDependencies }),
    logLevel: 'warning',
  });
  chmodSync(join(ROOT, 'dist/cli.js'), 0o755);
}

async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: join(ROOT, 'workflows/src/index.ts'),
    logger: new DefaultLogger('ERROR'),
  });
  writeFileSync(join(ROOT, 'dist/workflows.cjs'), code);
}

/** Builds `dist/` when a source file has changed since the last build. */
export async function build() {
  const inputs = ['package-lock.json', 'tsconfig.base.json', ...sourceFiles()];
  await whenChanged('dist/.built', inputs, async () => {
    say('building the programs, the workflow bundle and the console');
    rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
    await bundlePrograms();
    await Promise.all([bundleWorkflows(), bundleConsole()]);
  });
}
