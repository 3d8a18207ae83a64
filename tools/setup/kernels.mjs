import { join } from 'node:path';
import { ROOT } from './shell.mjs';

/** Named apart, so that TypeScript does not load its types: they redefine `Array` for every file. */
const COMPILER = 'assemblyscript/asc';

/** Compiles the innermost loops from AssemblyScript. They need no runtime. */
export async function compileKernels() {
  const { main } = await import(COMPILER);
  const { error, stderr } = await main([
    ...['libs/core/kernels/assembly/index.ts', '--baseDir', ROOT],
    ...['--outFile', join(ROOT, 'dist/shared/kernels.wasm')],
    ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--initialMemory', '1'],
  ]);
  if (error) throw new Error(`the kernels do not compile: ${stderr.toString()}`);
}
