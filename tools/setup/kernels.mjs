import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.mjs';

/** Named apart, so that TypeScript does not load its types: they redefine `Array` for every file. */
const COMPILER = 'assemblyscript/asc';

/** Compiles the innermost loops from AssemblyScript, and the formulas through it. They need no runtime. */
export async function compileKernels() {
  const { vectoriseFormulas } = await import('./formulas/index.mjs');
  const { source, layouts } = await vectoriseFormulas();
  writeFileSync(join(ROOT, 'dist/formulas.ts'), source);
  writeFileSync(join(ROOT, 'dist/shared/formulas.json'), JSON.stringify(layouts));
  const { main } = await import(COMPILER);
  const { error, stderr } = await main([
    ...['libs/science/assembly/index.ts', 'dist/formulas.ts', '--baseDir', ROOT],
    ...['--outFile', join(ROOT, 'dist/shared/kernels.wasm')],
    ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--initialMemory', '1'],
  ]);
  if (error) throw new Error(`the kernels do not compile: ${stderr.toString()}`);
}
