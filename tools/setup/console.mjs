import { join } from 'node:path';
import { ROOT } from './shell.mjs';

/** Bundles the console with its libraries, fonts and coastlines, so that it asks no other host for anything. */
export async function bundleConsole() {
  const { build } = await import('vite');
  await build({
    configFile: false,
    root: join(ROOT, 'apps/console'),
    logLevel: 'warn',
    resolve: { tsconfigPaths: true },
    // Vite would follow NODE_ENV, and ship React's slow build from a shell that has it set.
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { development: false } },
    build: {
      outDir: join(ROOT, 'dist/console'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // "use client" is for React's server components, and there are none.
      rolldownOptions: {
        onwarn(warning, warn) {
          if (warning.code !== 'MODULE_LEVEL_DIRECTIVE') warn(warning);
        },
      },
      license: { fileName: 'licences.md' },
    },
  });
}
