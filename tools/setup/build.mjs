import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleConsole } from './console.mjs';
import { writeDeclarations } from './declarations.mjs';
import { compileKernels } from './kernels.mjs';
import { bundlePrograms } from './programs.mjs';
import { ROOT, say, whenChanged } from './shell.mjs';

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

async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: join(ROOT, 'workflows/src/index.ts'),
    logger: new DefaultLogger('ERROR'),
    // Every worker parses the source map, and stack traces need no copy of the sources in it.
    webpackConfigHook: (config) => ({ ...config, devtool: 'inline-nosources-source-map' }),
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
    await Promise.all([bundleWorkflows(), bundleConsole(), compileKernels()]);
  });
}

/** The build with the library's declarations, which take the type checker. Tests and commands do not wait for them. */
export async function buildPackage() {
  await build();
  await whenChanged('dist/.declared', ['dist/.built'], writeDeclarations);
}
