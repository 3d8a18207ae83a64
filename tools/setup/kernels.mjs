import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { checkCallers } from './formulas/callers.mjs';
import { ROOT } from './shell.mjs';

/** Named apart, so that TypeScript does not load its types: they redefine `Array` for every file. */
const COMPILER = 'assemblyscript/asc';

/**
 * Compiles AssemblyScript files, and with them some text. They need no runtime.
 * @param {string[]} files
 * @param {string} text
 * @returns {Promise<Uint8Array>}
 */
export async function assemble(files, text) {
  const { main } = await import(COMPILER);
  let wasm = new Uint8Array();
  const { error, stderr } = await main(
    [
      ...[...files, 'formulas.ts', '--outFile', 'kernels.wasm'],
      ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--initialMemory', '1'],
    ],
    {
      /** @param {string} file */
      readFile: (file) =>
        file === 'formulas.ts'
          ? text
          : file.startsWith('libs/')
            ? readFileSync(resolve(ROOT, file), 'utf8')
            : null,
      /** @type {(file: string, bytes: Uint8Array<ArrayBuffer>) => void} */
      writeFile: (_, bytes) => void (wasm = bytes),
    },
  );
  if (error) throw new Error(`the kernels do not compile: ${stderr.toString()}`);
  return wasm;
}

/** Compiles the innermost loops and the formulas to WebAssembly, and checks the formulas. */
export async function compileKernels() {
  const { checkFormulas, vectoriseFormulas } = await import('./formulas/index.mjs');
  const files = readdirSync(join(ROOT, 'libs'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'))
    .map((file) => join(ROOT, 'libs', file))
    .sort();
  checkCallers(files);
  const { formulas, source, layouts } = await vectoriseFormulas(
    files.filter((file) => basename(file) === 'formulas.ts'),
  );
  const wasm = await assemble(['libs/science/assembly/index.ts'], source);
  checkFormulas(formulas, wasm);
  writeFileSync(join(ROOT, 'dist/shared/formulas.json'), JSON.stringify(layouts));
  writeFileSync(join(ROOT, 'dist/shared/kernels.wasm'), wasm);
}
